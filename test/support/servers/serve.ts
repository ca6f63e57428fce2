// Keeps throwaway servers running until interrupted, to save their start-up on each test run.
import { startServers } from "./start-servers.js";

const { environment, stop } = await startServers();
for (const [name, url] of Object.entries(environment)) console.log(`export ${name}=${url}`);
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, stop);

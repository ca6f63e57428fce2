import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import pg from "pg";
import { findProgram, freePort, giveToServer, launch, runAsServer, serverFolder } from "./process.js";

const password = "throwaway-secret";

export const hasPostgres = () => findProgram("initdb") !== undefined;

export async function pingPostgres(url: string) {
  const client = new pg.Client(url);
  await client.connect();
  await client.end();
}

/** `configure` may put files in the server's folder, and returns more settings such as `ssl=on`. */
export async function startPostgres(configure: (folder: string) => string[] = () => []) {
  const initdb = findProgram("initdb")!;
  const folder = serverFolder("postgres");
  const [data, passwordFile] = [join(folder, "data"), join(folder, "password")];
  writeFileSync(passwordFile, password);
  giveToServer(passwordFile);
  const login = ["-U", "postgres", "--auth=scram-sha-256", `--pwfile=${passwordFile}`];
  runAsServer(initdb, ["-D", data, ...login, "-E", "UTF8", "--locale=C", "--no-sync"], folder);
  const port = await freePort();
  const settings = [
    "listen_addresses=127.0.0.1",
    "fsync=off",
    "full_page_writes=off",
    "synchronous_commit=off",
    "max_locks_per_transaction=1024",
    ...configure(folder),
  ];
  const url = `postgres://postgres:${password}@127.0.0.1:${port}/postgres`;
  return launch({
    program: join(dirname(initdb), "postgres"),
    args: ["-D", data, "-p", String(port), "-k", folder, ...settings.flatMap((setting) => ["-c", setting])],
    folder,
    url,
    stopSignal: "SIGINT",
    ping: () => pingPostgres(url),
  });
}

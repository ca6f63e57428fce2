// A first run through the library. Arguments: a connection string and a folder.
import { generate } from "../dist/index.js";

const [source, out] = process.argv.slice(2);
await generate({ source, out, timeout: 600 });

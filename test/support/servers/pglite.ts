import { fromRoot } from "../paths.js";
import { pingPostgres } from "./postgres.js";
import { freePort, launch, serverFolder } from "./process.js";

/** PGlite holds one database, so each test database is a server of its own. */
export async function startPglite() {
  const port = await freePort();
  const url = `postgres://postgres:postgres@127.0.0.1:${port}/postgres`;
  return launch({
    program: process.execPath,
    args: [
      fromRoot("node_modules/@electric-sql/pglite-socket/dist/scripts/server.js"),
      "--host=127.0.0.1",
      `--port=${port}`,
      "--max-connections=50",
      "--extensions=uuid_ossp,tablefunc,btree_gist,pg_trgm,hstore,citext,ltree,cube",
    ],
    folder: serverFolder("pglite"),
    url,
    user: {},
    stopSignal: "SIGKILL",
    ping: () => pingPostgres(url),
  });
}

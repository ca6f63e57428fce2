import { cpSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import pg from "pg";
import { condaPrefix } from "../paths.js";
import { findProgram, freePort, giveToServer, launch, runAsServer, serverFolder } from "./process.js";

const password = "throwaway-secret";

export const hasPostgres = () => findProgram("initdb") !== undefined;

export async function pingPostgres(url: string) {
  const client = new pg.Client(url);
  await client.connect();
  await client.end();
}

/** `configure` may put files in the server's folder, and returns more settings such as `ssl=on`. */
export async function startPostgres(
  configure: (folder: string) => string[] = () => [],
  initdb = findProgram("initdb")!,
) {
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

const prefixOf18 = condaPrefix("postgres-18");

export const hasPostgres18 = () => existsSync(prefixOf18);

export async function startPostgres18() {
  // `nobody` may have no way into the repository, and PostgreSQL cannot give up root itself. It does run from a copy.
  const copy = serverFolder("postgres-18");
  for (const part of ["bin", "lib", "share"]) {
    cpSync(join(prefixOf18, part), join(copy, part), { recursive: true, verbatimSymlinks: true });
  }
  const server = await startPostgres(undefined, join(copy, "bin/initdb"));
  return { ...server, stop: () => server.stop().finally(() => rmSync(copy, { recursive: true })) };
}

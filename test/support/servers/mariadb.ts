import { writeFileSync } from "node:fs";
import { join } from "node:path";
import mysql from "mysql2/promise";
import { findProgram, freePort, launch, runAsServer, serverFolder } from "./process.js";

const password = "throwaway-secret";

export const hasMariaDb = () =>
  findProgram("mariadbd") !== undefined && findProgram("mariadb-install-db") !== undefined;

/** `configure` may put files in the server's folder, and returns more flags such as `--ssl-cert=...`. */
export async function startMariaDb(configure: (folder: string) => string[] = () => []) {
  const folder = serverFolder("mariadb");
  const common = [
    "--no-defaults",
    `--datadir=${join(folder, "data")}`,
    "--innodb-log-file-size=32M",
    "--innodb-flush-log-at-trx-commit=0",
    "--innodb-flush-method=nosync",
    "--innodb-doublewrite=0",
    "--innodb-file-per-table=0",
    "--debug-no-sync",
  ];
  runAsServer(findProgram("mariadb-install-db")!, [...common, "--skip-test-db"], folder);
  const init = join(folder, "init.sql");
  writeFileSync(
    init,
    `CREATE USER IF NOT EXISTS admin IDENTIFIED BY '${password}';\nGRANT ALL ON *.* TO admin WITH GRANT OPTION;\n`,
  );
  const port = await freePort();
  const url = `mysql://admin:${password}@127.0.0.1:${port}/mysql`;
  return launch({
    program: findProgram("mariadbd")!,
    args: [
      ...common,
      `--port=${port}`,
      "--bind-address=127.0.0.1",
      `--socket=${join(folder, "mysqld.sock")}`,
      `--init-file=${init}`,
      "--character-set-server=utf8mb4",
      "--max-allowed-packet=64M",
      ...configure(folder),
    ],
    folder,
    url,
    stopSignal: "SIGTERM",
    ping: async () => (await mysql.createConnection(url)).end(),
  });
}

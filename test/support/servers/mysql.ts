import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import mysql from "mysql2/promise";
import { condaPrefix } from "../paths.js";
import { freePort, launch, runAsServer, serverFolder } from "./process.js";

const password = "throwaway-secret";

const flagsOfVersion = {
  "5.7": ["--innodb-log-file-size=32M", "--sync-frm=0"],
  "8.4": ["--innodb-redo-log-capacity=64M", "--skip-log-bin", "--mysqlx=OFF"],
};

type Version = keyof typeof flagsOfVersion;

const prefixOf = (version: Version) => condaPrefix(`mysql-${version}`);

export const hasMysql = (version: Version) => existsSync(prefixOf(version));

export async function startMysql(version: Version) {
  const folder = serverFolder("mysql");
  const prefix = prefixOf(version);
  const program = join(prefix, "bin/mysqld");
  const common = [
    "--no-defaults",
    // `nobody` may have no way into the repository, so the server gives up root itself, once it is loaded.
    ...(process.getuid?.() === 0 ? ["--user=nobody"] : []),
    `--basedir=${prefix}`,
    // Without it, 5.7 sends its errors with no text.
    `--lc-messages-dir=${join(prefix, "share/mysql")}`,
    `--datadir=${join(folder, "data")}`,
    "--secure-file-priv=NULL",
    "--innodb-flush-log-at-trx-commit=0",
    "--innodb-flush-method=nosync",
    "--innodb-doublewrite=0",
    "--innodb-file-per-table=0",
    "--innodb-use-native-aio=0",
    "--performance-schema=0",
    ...flagsOfVersion[version],
  ];
  runAsServer(program, [...common, "--initialize-insecure"], folder, {});
  const init = join(folder, "init.sql");
  writeFileSync(
    init,
    `CREATE USER IF NOT EXISTS admin IDENTIFIED BY '${password}';
GRANT ALL ON *.* TO admin WITH GRANT OPTION;
DROP USER IF EXISTS root@localhost;\n`,
  );
  const port = await freePort();
  const url = `mysql://admin:${password}@127.0.0.1:${port}/mysql`;
  return launch({
    program,
    args: [
      ...common,
      `--port=${port}`,
      "--bind-address=127.0.0.1",
      `--socket=${join(folder, "mysqld.sock")}`,
      `--init-file=${init}`,
      "--character-set-server=utf8mb4",
      "--max-allowed-packet=64M",
    ],
    folder,
    url,
    user: {},
    stopSignal: "SIGTERM",
    // MySQL 8 remembers a login until it restarts, so that the later ones need neither its key nor TLS.
    ping: async () => (await mysql.createConnection({ uri: url, allowPublicKeyRetrieval: true })).end(),
  });
}

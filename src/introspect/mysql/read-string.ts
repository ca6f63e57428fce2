import { mysqlOptions, type ConnectionOptions } from "../../connection/mysql.js";
import { splitString } from "../../connection/connection-string.js";
import { readTls, type Tls } from "../../connection/tls.js";
import type { Endpoint } from "../open-connection.js";
import { readSettings } from "../read-settings.js";
import { splitWithDriver } from "../split-with-driver.js";

interface MysqlString extends Pick<Endpoint, "warnings"> {
  readonly options: ConnectionOptions;
  readonly tls: Tls;
}

export function readString(source: string, cwd: string): MysqlString {
  return readSettings(
    source,
    (text) => splitString(text, splitWithDriver),
    (setting) => ({ options: mysqlOptions(setting, cwd), tls: readTls(setting, cwd) }),
  );
}

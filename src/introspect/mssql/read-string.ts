import { mssqlOptions, type ConnectionOptions } from "../../connection/mssql.js";
import { splitString } from "../../connection/connection-string.js";
import type { Endpoint } from "../open-connection.js";
import { readSettings } from "../read-settings.js";
import { splitWithDriver } from "../split-with-driver.js";

interface MssqlString extends Pick<Endpoint, "schemas" | "warnings"> {
  readonly options: ConnectionOptions;
}

export function readString(source: string, cwd: string): MssqlString {
  return readSettings(
    source,
    (text) => splitString(text, splitWithDriver),
    (setting) => {
      const schema = setting("schema");
      return { options: mssqlOptions(setting, cwd), schemas: schema === undefined ? [] : [schema] };
    },
  );
}

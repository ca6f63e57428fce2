import { existsSync } from "node:fs";
import { resolve } from "node:path";
import {
  percentDecode,
  settingsOf,
  splitKeywords,
  splitQuery,
  unwrap,
  type Pair,
  type Setting,
} from "./connection-string.js";

export interface ConnectionOptions {
  /** Empty when there is no connection string. */
  filename: string;
}

/** Splits `app.db`, `sqlite:app.db`, `file:///data/app.db?mode=ro` or `Data Source=app.db`. */
export function splitSqlite(text: string): Pair[] {
  const rest = text.replace(/^sqlite3?(\+\w+)?:/i, "");
  if (/(^|;)\s*(data ?source|filename)\s*=/i.test(rest)) return splitKeywords(rest);
  const isUrl = /^file:/i.test(rest) || (rest !== text && rest.startsWith("//"));
  const [path = "", query = ""] = isUrl || rest !== text ? rest.split(/\?(?=\w+=)/) : [rest];
  const urlPath = path.replace(/^(file:)?(\/\/(localhost(?=\/))?)?(\/(?=[a-z]:))?/i, "");
  const filename = isUrl ? percentDecode(urlPath) : path;
  return [[/^sqlite[\w+]*:\/\/\/[^/]/i.test(text) ? "path" : "filename", filename], ...splitQuery(query)];
}

export function sqliteOptions(setting: Setting, folder: string): ConnectionOptions {
  const path = setting("path");
  if (path === undefined) return { filename: setting("filename", "datasource") ?? "" };
  // sqlite:///app.db is absolute to most tools and relative to SQLAlchemy.
  const isRelative = !existsSync(path) && existsSync(resolve(folder, `.${path}`));
  return { filename: isRelative ? `.${path}` : path };
}

/** Turns a path, a URL or an ADO.NET string into options for the driver. It connects to nothing. */
export function connectionOptions(url: string | undefined): ConnectionOptions {
  return sqliteOptions(settingsOf(splitSqlite(unwrap(url ?? ""))), process.cwd());
}

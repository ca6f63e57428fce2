import Sqlite from "better-sqlite3";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fromRoot } from "./paths.js";
import { scratchFolder } from "./scratch.js";

/** Runs SQL on the `shop.db` of a folder. */
export const alterShop = (folder: string, sql: string) =>
  new Sqlite(join(folder, "shop.db")).exec(sql).close();

/** A folder with these files and the example database as `shop.db`. */
export function shopFolder(files: Record<string, string | Buffer> = {}) {
  const folder = scratchFolder(files);
  alterShop(folder, `BEGIN; ${readFileSync(fromRoot("examples/shop.sql"), "utf8")} COMMIT;`);
  return folder;
}

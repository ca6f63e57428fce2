// Builds shop.db afresh from shop.sql.
import Sqlite from "better-sqlite3";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";

const path = join(import.meta.dirname, "shop.db");
rmSync(path, { force: true });
new Sqlite(path).exec(readFileSync(join(import.meta.dirname, "shop.sql"), "utf8")).close();

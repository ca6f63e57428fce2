// Builds shop.db afresh from schema.sql.
import Sqlite from "better-sqlite3";
import { readFileSync, rmSync } from "node:fs";

rmSync("shop.db", { force: true });
new Sqlite("shop.db").exec(readFileSync("schema.sql", "utf8")).close();

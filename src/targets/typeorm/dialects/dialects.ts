import type { Engine } from "../../../catalog/catalog.js";
import type { Dialect } from "./dialect.js";
import { mssql } from "./mssql.js";
import { mysql } from "./mysql.js";
import { postgres } from "./postgres.js";
import { sqlite } from "./sqlite.js";

export const dialects: Readonly<Record<Engine, Dialect>> = { postgres, mysql, sqlite, mssql };

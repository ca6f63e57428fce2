import Sqlite from "better-sqlite3";
import { columnsOfView, nullableNumbers, viewNames, type Release, type View } from "./sys-views.js";
import { systemTypes } from "./system-types.js";

export type SysRow = Record<string, string | number | boolean | null | undefined>;

export const databaseCollation = "SQL_Latin1_General_CP1_CI_AS";

const fixedSchemas = {
  dbo: 1,
  guest: 2,
  INFORMATION_SCHEMA: 3,
  sys: 4,
  db_owner: 16384,
  db_datareader: 16390,
};

const lookups: Partial<Record<View, string[]>> = {
  schemas: ["schema_id"],
  objects: ["object_id", "name COLLATE NOCASE"],
  tables: ["object_id"],
  views: ["object_id"],
  columns: ["object_id, column_id"],
  computed_columns: ["object_id, column_id"],
  default_constraints: ["object_id"],
  indexes: ["object_id"],
  index_columns: ["object_id, index_id"],
  foreign_key_columns: ["constraint_object_id"],
  extended_properties: ["major_id"],
};

/** The declared type comes back with each result, and must also make SQLite keep text as text. */
function declaration(name: string, type: string) {
  if (/int$|^bit$/.test(type)) return `${name} ${type} ${nullableNumbers.has(name) ? "" : "DEFAULT 0"}`;
  if (type === "sql_variant") return `${name} "sql_variant blob"`;
  // SQL Server compares text without its trailing spaces.
  return `${name} "${type === "sysname" ? "nvarchar(128)" : type}" COLLATE RTRIM`;
}

/** The `sys` views of one database, held in SQLite. */
export class SysCatalog {
  readonly sqlite = new Sqlite(":memory:");
  readonly release: Release;
  /** The names of the views that the loader could not work out. */
  readonly skippedViews = new Set<unknown>();
  readonly #statements = new Map<string, Sqlite.Statement>();
  readonly #columns = new Map<View, Map<string, string>>();
  #lastId = 1000;

  constructor(release: Release) {
    this.release = release;
    this.sqlite.exec("ATTACH ':memory:' AS sys");
    for (const view of viewNames) {
      this.#columns.set(view, columnsOfView(view, release));
      const columns = [...this.columnsOf(view)].map(([name, type]) => declaration(name, type));
      this.sqlite.exec(`CREATE TABLE sys.${view} (${columns.join(", ")})`);
      for (const [at, key] of (lookups[view] ?? []).entries()) {
        this.sqlite.exec(`CREATE INDEX sys.${view}_${at} ON ${view} (${key})`);
      }
    }
    for (const [name, id] of Object.entries(fixedSchemas)) this.insert("schemas", { name, schema_id: id });
    for (const type of systemTypes(release, databaseCollation)) this.insert("types", type);
  }

  columnsOf(view: View) {
    return this.#columns.get(view)!;
  }

  nextId() {
    return ++this.#lastId;
  }

  #prepare(sql: string) {
    if (!this.#statements.has(sql)) this.#statements.set(sql, this.sqlite.prepare(sql));
    return this.#statements.get(sql)!;
  }

  all(sql: string, ...parameters: unknown[]) {
    return this.#prepare(sql).all(...parameters) as SysRow[];
  }

  one(sql: string, ...parameters: unknown[]) {
    const [row] = this.all(sql, ...parameters);
    if (!row) throw new Error(`The script names something that does not exist: ${parameters.join(", ")}`);
    return row;
  }

  run(sql: string, ...parameters: unknown[]) {
    this.#prepare(sql).run(...parameters);
  }

  /** Fails on a value for a column that the release lacks, as the server would refuse the feature. */
  insert(view: View, row: SysRow) {
    const fields = Object.entries(row).filter(([, value]) => value !== undefined);
    const sql = `INSERT INTO sys.${view} (${fields.map(([name]) => name)}) VALUES (${fields.map(() => "?")})`;
    this.run(sql, ...fields.map(([, value]) => (typeof value === "boolean" ? Number(value) : value)));
  }

  /** Adds a row to `sys.objects`, and with its further columns to the view that inherits from it. */
  addObject(type: string, fields: SysRow, view?: View, further: SysRow = {}) {
    const object = { object_id: this.nextId(), type: type.padEnd(2), ...fields };
    this.insert("objects", object);
    if (view) this.insert(view, { ...object, ...further });
    return object as SysRow;
  }

  addColumn({ object_id }: SysRow, fields: SysRow) {
    const { last } = this.one(
      "SELECT max(column_id) AS last FROM sys.columns WHERE object_id = ?",
      object_id,
    );
    const column = { object_id, column_id: Number(last) + 1, ...fields };
    this.insert("columns", column);
    return column;
  }

  schemaId(name = "dbo") {
    return this.one("SELECT schema_id FROM sys.schemas WHERE name = ? COLLATE NOCASE", name).schema_id;
  }

  /** `path` is a name, or a schema and a name. */
  object(path: string[]) {
    const sql = "SELECT * FROM sys.objects WHERE name = ? COLLATE NOCASE AND schema_id = ?";
    return this.one(sql, path.at(-1), this.schemaId(path.at(-2)));
  }

  columns(table: SysRow) {
    return this.all("SELECT * FROM sys.columns WHERE object_id = ? ORDER BY column_id", table.object_id);
  }

  column(table: SysRow, name: string) {
    const sql = "SELECT * FROM sys.columns WHERE object_id = ? AND name = ? COLLATE NOCASE";
    return this.one(sql, table.object_id, name);
  }
}

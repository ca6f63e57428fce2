import { randomBytes } from "node:crypto";
import type { Column } from "../../../src/catalog/column.js";
import type { Table } from "../../../src/catalog/table.js";
import type { Session } from "../session.js";
import type { Sql } from "../sql.js";

/** A row as the database's own text of each cell, in hex and parted by commas. No driver gets to convert it. */
export type Line = string;

/** A cell's text as bytes. On SQLite it is a literal, which shows its storage class too. */
export type Cell = Buffer | null;

export function cellOf(line: Line, table: Table, column: string): Cell {
  const hex = line.split(",")[table.columns.findIndex(({ name }) => name === column)]!;
  return hex === "-" ? null : Buffer.from(hex, "hex");
}

/** Of a MySQL column. */
const holdsBytes = ({ type }: Column) =>
  /^bit$|binary|blob|geom|point|linestring|polygon|vector/.test(type.name);

/** The SQL that stores a cell as it was. */
export function cellSql(sql: Sql, column: Column, cell: Cell) {
  if (cell === null) return "NULL";
  const text = cell.toString();
  if (sql.engine === "mysql" && holdsBytes(column)) return `x'${cell.toString("hex")}'`;
  if (sql.engine !== "sqlite") return sql.literal(text);
  return text.startsWith("'") ? sql.literal(text.slice(1, -1).replaceAll("''", "'")) : text;
}

export function hexSql({ engine, name }: Sql, column: Column, alias: string) {
  const value = `${alias}.${name(column.name)}`;
  if (engine === "mysql") {
    const bytes = holdsBytes(column) ? `CAST(${value} AS BINARY)` : `CONVERT(${value} USING utf8mb4)`;
    return `COALESCE(HEX(${bytes}), '-')`;
  }
  if (engine === "sqlite") return `iif(${value} IS NULL, '-', hex(quote(${value})))`;
  return `CASE WHEN ${value}::text IS NULL THEN '-' ELSE encode(convert_to(concat(${value}), 'UTF8'), 'hex') END`;
}

export function lineSql(sql: Sql, table: Table, alias: string) {
  const cells = table.columns.map((column) => hexSql(sql, column, alias));
  if (cells.length === 0) return "'-'";
  return sql.engine === "mysql" ? `CONCAT_WS(',', ${cells.join(", ")})` : cells.join(" || ',' || ");
}

/** The values of a text expression over the rows of `from`. One long value is far quicker to fetch than many. */
export async function selectLines(
  orm: Session,
  { engine }: Sql,
  line: string,
  from: string,
): Promise<Line[]> {
  const joined = {
    postgres: `string_agg(${line}, ';')`,
    mysql: `GROUP_CONCAT(${line} SEPARATOR ';')`,
    sqlite: `group_concat(${line}, ';')`,
  }[engine];
  const [row] = await orm.query(`SELECT ${joined} AS joined FROM ${from}`);
  return row!.joined === null ? [] : String(row!.joined).split(";");
}

/** Every row of every table at one moment. */
export interface Dump {
  /** For each table, something that changes when the table does. */
  marks: string[];
  lines: Line[][];
  /** Changes with each write, even one that stores what was there. */
  writes: string;
}

export interface TableChange {
  table: Table;
  removed: Line[];
  added: Line[];
}

/** The items of a list that the other lacks, counting repeats. */
export function without(items: string[], others: string[]) {
  const counts = new Map<string, number>();
  for (const item of others) counts.set(item, (counts.get(item) ?? 0) + 1);
  return items.filter((item) => counts.set(item, (counts.get(item) ?? 0) - 1).get(item)! < 0);
}

/** SQL for how many rows the transaction has written to each table, its partitions and the tables that inherit from it. */
function postgresWrites(sql: Sql, tables: Table[]) {
  const ids = tables.map((table) => `${sql.literal(sql.table(table))}::regclass::oid`);
  const counts = ["inserted", "updated", "deleted"].map((kind) => `pg_stat_get_xact_tuples_${kind}(id)`);
  return `WITH RECURSIVE family (id, at) AS (
      SELECT * FROM unnest(ARRAY[${ids}]) WITH ORDINALITY
      UNION ALL SELECT inhrelid, at FROM family JOIN pg_inherits ON inhparent = id)
    SELECT string_agg(writes::text, ';' ORDER BY at) AS marks
    FROM (SELECT at, sum(${counts.join(" + ")}) AS writes FROM family GROUP BY at) f`;
}

/** Dumps the whole database through the ORM's own connection, which alone sees its transaction. */
export class Dumper {
  readonly #name = `harness_${randomBytes(4).toString("hex")}`;

  constructor(
    readonly orm: Session,
    readonly sql: Sql,
    readonly tables: Table[],
  ) {}

  async start() {
    const { orm, sql, tables } = this;
    if (sql.engine === "postgres") {
      await orm.query(`PREPARE ${this.#name} AS ${postgresWrites(sql, tables)}`);
      const [setting] = await orm.query("SELECT current_setting('track_counts') AS counts");
      if (setting!.counts !== "on") throw new Error("The laws need PostgreSQL's track_counts.");
    } else if (sql.engine === "sqlite") {
      await orm.query(`CREATE TEMP TABLE ${this.#name} (position)`);
      for (const [at, table] of tables.entries()) {
        for (const event of table.kind === "virtual" ? [] : ["INSERT", "UPDATE", "DELETE"]) {
          await orm.query(`CREATE TEMP TRIGGER ${this.#name}_${event}_${at} AFTER ${event} ON ${sql.table(table)}
            BEGIN INSERT INTO ${this.#name} VALUES (${at}); END`);
        }
      }
    }
    return this.dump();
  }

  async #marks(earlier?: Dump): Promise<Omit<Dump, "lines">> {
    const { orm, sql, tables } = this;
    if (sql.engine === "mysql") {
      const writes = await this.#mysqlWrites();
      if (writes === earlier?.writes) return earlier;
      const sums = await orm.query(`CHECKSUM TABLE ${tables.map(sql.table).join(", ")}`);
      return { marks: sums.map(({ Checksum }) => String(Checksum)), writes };
    }
    if (sql.engine === "postgres") {
      const writes = String((await orm.query(`EXECUTE ${this.#name}`))[0]!.marks);
      return { marks: writes.split(";"), writes };
    }
    const counts = await orm.query(`SELECT position, count(*) AS writes FROM ${this.#name} GROUP BY 1`);
    const marks = tables.map(({ kind }, at) =>
      kind === "virtual"
        ? randomBytes(8).toString("hex")
        : String(counts.find(({ position }) => Number(position) === at)?.writes ?? 0),
    );
    return { marks, writes: JSON.stringify(counts) };
  }

  async #mysqlWrites() {
    const counters = await this.orm.query(
      "SHOW SESSION STATUS WHERE Variable_name REGEXP '^Com_(insert|update|delete|replace)'",
    );
    return counters.map(({ Value }) => Value).join();
  }

  /** An earlier dump as of now, given that the database is as it was then. A server's counts outlive a rollback. */
  async resume(dump: Dump): Promise<Dump> {
    if (this.sql.engine === "mysql") return { ...dump, writes: await this.#mysqlWrites() };
    return this.sql.engine === "postgres" ? { ...dump, ...(await this.#marks()) } : dump;
  }

  /** Given a dump that was resumed since the last rollback, it fetches only the tables that were written since. */
  async dump(earlier?: Dump): Promise<Dump> {
    const { marks, writes } = await this.#marks(earlier);
    const lines: Line[][] = [];
    for (const [at, table] of this.tables.entries()) {
      lines.push(earlier && earlier.marks[at] === marks[at] ? earlier.lines[at]! : await this.linesOf(table));
    }
    return { marks, lines, writes };
  }

  linesOf(table: Table, where = "1 = 1") {
    const { orm, sql } = this;
    return selectLines(orm, sql, lineSql(sql, table, "s"), `${sql.table(table)} s WHERE ${where}`);
  }

  changes(before: Dump, after: Dump): TableChange[] {
    return this.tables.flatMap((table, at) => {
      const [old, now] = [before.lines[at]!, after.lines[at]!];
      if (old === now) return [];
      const change = { table, removed: without(old, now), added: without(now, old) };
      return change.removed.length + change.added.length > 0 ? [change] : [];
    });
  }

  /** Completes a rollback to the moment of a dump, for the MySQL tables that have no transactions. */
  async restore(dump: Dump) {
    const { orm, sql } = this;
    for (const [at, table] of this.tables.entries()) {
      if (!table.storageEngine || table.storageEngine === "InnoDB") continue;
      const [sum] = await orm.query(`CHECKSUM TABLE ${sql.table(table)}`);
      if (String(sum!.Checksum) === dump.marks[at]) continue;
      const columns = table.columns.filter(({ generated }) => !generated);
      const rows = dump.lines[at]!.map(
        (line) => `(${columns.map((column) => cellSql(sql, column, cellOf(line, table, column.name)))})`,
      );
      await orm.query(`DELETE FROM ${sql.table(table)}`);
      if (rows.length === 0) continue;
      await orm.query(
        `INSERT INTO ${sql.table(table)} (${columns.map(({ name }) => sql.name(name))}) VALUES ${rows}`,
      );
    }
  }
}

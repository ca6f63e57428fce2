import type { Column } from "../../../src/catalog/column.js";
import type { QualifiedName, Table } from "../../../src/catalog/table.js";
import type { Model } from "../../../src/model/model.js";
import type { Session } from "../session.js";
import { inSavepoint, withoutForeignKeys, type Sql } from "../sql.js";
import { cellOf, cellSql, lineSql, selectLines, type Line } from "./dump.js";
import { sampleSql } from "./samples.js";

export const fewestRows = 3;

interface Reference {
  columns: readonly string[];
  target: QualifiedName;
  targetColumns: readonly string[];
}

/** A table's rows by position: those that it has, then those that it is to get. */
interface Filling {
  table: Table;
  lines: Line[];
  count: number;
  references: Reference[];
  /** The only values that a column may have, as those of an enum or a discriminator. */
  labels: Map<string, readonly (string | number)[]>;
  /** Rows that the database refused once, and that therefore leave out what they can. */
  sparse: Set<number>;
}

const idOf = ({ schema, name }: QualifiedName) => JSON.stringify([schema, name]);

/** Adds what only the model knows: undeclared relations, enums from checks, and discriminators. */
function addModel(fillings: Map<string, Filling>, { entities, enums }: Model) {
  const byName = new Map(entities.map((entity) => [entity.name, entity]));
  for (const { table, properties, navigations, inheritance } of entities) {
    const filling = fillings.get(idOf(table));
    if (!filling) continue;
    for (const { name, column, enum: enumName } of properties) {
      const values = enums.find((one) => one.name === enumName)?.values;
      if (values) filling.labels.set(column.name, values);
      if (inheritance?.strategy !== "table-per-hierarchy" || inheritance.discriminator !== name) continue;
      const classes = inheritance.children.map(
        (child) => byName.get(child)!.inheritance as typeof inheritance,
      );
      filling.labels.set(
        column.name,
        classes.map(({ value }) => value!),
      );
    }
    for (const one of navigations) {
      if (one.kind === "many-to-many" || !one.owner || one.foreignKey) continue;
      const [columns, targetColumns] = (["column", "targetColumn"] as const).map((side) =>
        one.columns.map((pair) => pair[side]),
      );
      filling.references.push({
        columns: columns!,
        target: byName.get(one.target)!.table,
        targetColumns: targetColumns!,
      });
    }
  }
}

/** Works out each cell of the new rows, so that every foreign key finds a row, even around a cycle. */
function planRows(fillings: Map<string, Filling>, sql: Sql) {
  const cells = new Map<string, string>();
  const positions = new Map([...fillings.values()].map((filling, at) => [filling, at]));
  const columnOf = ({ table }: Filling, name: string) => table.columns.find((one) => one.name === name)!;
  const isUnique = ({ table }: Filling, name: string) =>
    table.primaryKey?.columns.includes(name) ||
    table.indexes.some(({ unique, parts }) => unique && parts.some(({ column }) => column === name));

  /** The target's row. Two references to one table point at different rows, and some rows have several dependents. */
  function targetRow(filling: Filling, reference: Reference, row: number, target: Filling) {
    const turn = filling.references.indexOf(reference);
    const earlier = filling.references.slice(0, turn).flatMap(({ columns }) => columns);
    const isSingle = reference.columns.some((name) => isUnique(filling, name));
    const first = isSingle ? (row < fewestRows ? (row + turn + 1) % fewestRows : row) : (row >> 1) + turn;
    const rows = Array.from({ length: target.count }, (_, step) => (first + step) % target.count);
    return rows.find((candidate) =>
      reference.columns.every((name, at) => {
        if (!earlier.includes(name)) return true;
        return cell(filling, name, row) === cell(target, reference.targetColumns[at]!, candidate);
      }),
    );
  }

  function plan(filling: Filling, column: Column, row: number, sample: string) {
    const references = filling.references.filter(({ columns }) => columns.includes(column.name));
    if (filling.sparse.has(row) && column.nullable) return "NULL";
    const [reference] = references;
    const target = reference && fillings.get(idOf(reference.target));
    if (!reference)
      return filling.sparse.has(row) && column.default?.kind === "literal" ? column.default.sql : sample;
    if (column.nullable && (!target || (row === fewestRows && !isUnique(filling, column.name))))
      return "NULL";
    const found = target && targetRow(filling, reference, row, target);
    if (found === undefined) return column.nullable ? "NULL" : sample;
    return cell(target!, reference.targetColumns[reference.columns.indexOf(column.name)]!, found);
  }

  function cell(filling: Filling, name: string, row: number): string {
    const column = columnOf(filling, name);
    const line = filling.lines[row];
    if (line !== undefined) return cellSql(sql, column, cellOf(line, filling.table, name));
    const id = `${positions.get(filling)} ${row} ${name}`;
    if (!cells.has(id)) {
      const spread = positions.get(filling)! * 7 + filling.table.columns.indexOf(column) * 5;
      const labels = filling.labels.get(name) ?? column.type.values;
      const sample = sampleSql(sql, column, { row, spread, labels, isKey: Boolean(isUnique(filling, name)) });
      // The sample stands while the cell is worked out, which ends a cycle.
      cells.set(id, sample).set(id, plan(filling, column, row, sample));
    }
    return cells.get(id)!;
  }

  return (filling: Filling, row: number) => {
    const columns = filling.table.columns.filter(({ generated }) => !generated);
    const values = columns.map(({ name }) => cell(filling, name, row));
    return `INSERT INTO ${sql.table(filling.table)} (${columns.map(({ name }) => sql.name(name))})
      ${sql.engine === "postgres" ? "OVERRIDING SYSTEM VALUE" : ""} VALUES (${values})`;
  };
}

/** Made-up rows would not pass a table's checks or find its partitions, and neither matters to the laws. */
async function makeRoom(orm: Session, sql: Sql, table: Table) {
  if (sql.engine !== "postgres") return;
  const tries = table.checks.map(
    ({ name }) => `ALTER TABLE ${sql.table(table)} DROP CONSTRAINT ${sql.name(name!)}`,
  );
  const rest = sql.table({ ...table, name: `harness_${table.name}` });
  if (table.kind === "partitioned")
    tries.push(`CREATE TABLE ${rest} PARTITION OF ${sql.table(table)} DEFAULT`);
  for (const statement of tries) await inSavepoint(orm, () => orm.query(statement), true).catch(() => {});
}

/** Puts each PostgreSQL sequence past the numbers that its column has. */
async function advanceSequences(orm: Session, sql: Sql, table: Table) {
  for (const { name, identity, default: given } of table.columns) {
    const named = given?.kind === "sequence" ? /'.*'/.exec(given.sql)?.[0] : undefined;
    if (!named && !identity) continue;
    const sequence =
      named ?? `pg_get_serial_sequence(${sql.literal(sql.table(table))}, ${sql.literal(name)})`;
    const advance = `SELECT setval(${sequence}, max(${sql.name(name)})::bigint) FROM ${sql.table(table)}
      HAVING max(${sql.name(name)}) >= coalesce(pg_sequence_last_value(${sequence}::regclass), 0)`;
    await inSavepoint(orm, () => orm.query(advance), true).catch(() => {});
  }
}

/** Inserts the rows. If one is refused, it notes how to do better and throws, so that all can be tried again. */
async function insertRows(
  orm: Session,
  sql: Sql,
  fillings: Map<string, Filling>,
  refusals: Map<Table, string>,
) {
  const statementOf = planRows(fillings, sql);
  let isComplete = true;
  for (const filling of fillings.values()) {
    for (let row = filling.lines.length; row < filling.count; row++) {
      await inSavepoint(orm, () => orm.query(statementOf(filling, row)), true).catch((error: Error) => {
        refusals.set(filling.table, error.message.split("\n")[0]!.slice(-200));
        if (filling.sparse.has(row)) filling.count = row;
        filling.sparse.add(row);
        isComplete = false;
      });
    }
  }
  if (!isComplete) throw new RangeError("A row was refused.");
}

/** The foreign keys of a table that point at nothing. */
async function countDangling(orm: Session, sql: Sql, { table }: Filling, fillings: Map<string, Filling>) {
  const keys = table.foreignKeys.filter(
    ({ target, unverified }) => fillings.has(idOf(target)) && !unverified,
  );
  const tests = keys.map(({ columns, target, targetColumns }) => {
    const own = columns.map((name) => `s.${sql.name(name)}`);
    const equal = own.map((column, at) => `t.${sql.name(targetColumns[at]!)} = ${column}`);
    return `(${own.map((column) => `${column} IS NOT NULL`).join(" AND ")}
      AND NOT EXISTS (SELECT 1 FROM ${sql.table(target)} t WHERE ${equal.join(" AND ")}))`;
  });
  if (tests.length === 0) return 0;
  return (await orm.query(`SELECT 1 FROM ${sql.table(table)} s WHERE ${tests.join(" OR ")}`)).length;
}

/**
 * Gives each table with fewer than three rows four distinct ones, whose foreign keys hold. Returns the tables for
 * which that failed, each with the reason.
 */
export async function seed(orm: Session, sql: Sql, model: Model, tables: Table[]) {
  const fillings = new Map<string, Filling>();
  for (const table of tables.filter(({ kind }) => kind !== "virtual")) {
    const first = `(SELECT ${lineSql(sql, table, "s")} AS line FROM ${sql.table(table)} s LIMIT 8) f`;
    const lines = await selectLines(orm, sql, "line", first);
    const count = lines.length < fewestRows ? fewestRows + 1 : lines.length;
    const references = table.foreignKeys.toSorted((a, b) => b.columns.length - a.columns.length);
    fillings.set(idOf(table), { table, lines, count, references, labels: new Map(), sparse: new Set() });
  }
  addModel(fillings, model);
  const short = [...fillings.values()].filter(({ lines }) => lines.length < fewestRows);
  const danglingBefore = new Map<Filling, number>();
  for (const filling of short) {
    await makeRoom(orm, sql, filling.table);
    if (filling.lines.length > 0)
      danglingBefore.set(filling, await countDangling(orm, sql, filling, fillings));
  }

  const refusals = new Map<Table, string>();
  for (let isComplete = false; !isComplete;) {
    isComplete = await withoutForeignKeys(orm, sql, () => insertRows(orm, sql, fillings, refusals)).then(
      () => true,
      (error) => (error instanceof RangeError ? false : Promise.reject(error)),
    );
  }
  if (sql.engine === "postgres") for (const table of tables) await advanceSequences(orm, sql, table);

  const failures: string[] = [];
  for (const filling of short) {
    const { table, count } = filling;
    if (count < fewestRows) failures.push(`${table.name}: ${refusals.get(table)}`);
    else if ((await countDangling(orm, sql, filling, fillings)) > (danglingBefore.get(filling) ?? 0))
      failures.push(`${table.name}: a foreign key points at nothing`);
  }
  return failures;
}

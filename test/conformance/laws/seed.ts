import type { Column } from "../../../src/catalog/column.js";
import type { QualifiedName, Table } from "../../../src/catalog/table.js";
import type { Project } from "../project.js";
import type { Session } from "../session.js";
import { inSavepoint, withoutForeignKeys, type Sql } from "../sql.js";
import { cellOf, cellSql, lineSql, selectLines, type Line } from "./dump.js";
import { sampleSql } from "./samples.js";

const fewestRows = 3;
const mostRefusals = 8;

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
  /** How often the database has refused each row. It gets other values each time, and at last as few as it can. */
  refusals: number[];
  avoidsSkippedHour: boolean;
  reason?: string;
}

const idOf = ({ schema, name }: QualifiedName) => JSON.stringify([schema, name]);

/** Adds what only the model knows: undeclared relations, enums from checks, and discriminators. */
function addModel(fillings: Map<string, Filling>, { model: { entities, enums }, adapter }: Project) {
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
      for (const { on, column, value } of adapter.refusesUnlistedOwners ? one.conditions : []) {
        if (on === "dependent") filling.labels.set(column, [...(filling.labels.get(column) ?? []), value]);
      }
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
    const shift =
      turn + (filling.refusals[row] ?? 0) * (turn + 1) + Math.floor((filling.refusals[row] ?? 0) / 3) * turn;
    const earlier = filling.references.slice(0, turn).flatMap(({ columns }) => columns);
    const isSingle = reference.columns.some((name) => isUnique(filling, name));
    const first = isSingle ? (row < fewestRows ? (row + shift + 1) % fewestRows : row) : (row >> 1) + shift;
    const pointsAt = (from: number, candidate: number, names: readonly string[]) =>
      reference.columns.every((name, at) => {
        if (!names.includes(name)) return true;
        return cell(filling, name, from) === cell(target, reference.targetColumns[at]!, candidate);
      });
    const rows = Array.from({ length: target.count }, (_, step) => (first + step) % target.count).filter(
      (candidate) => pointsAt(row, candidate, earlier),
    );
    // A column that a later reference shares must suit that one too.
    const suits = (other: Reference, candidate: number) => {
      const shared = other.columns.filter((name) => reference.columns.includes(name));
      const far = fillings.get(idOf(other.target));
      const agrees = (name: string, at: number) =>
        cell(far!, other.targetColumns[other.columns.indexOf(name)]!, at) ===
        cell(target, reference.targetColumns[reference.columns.indexOf(name)]!, candidate);
      if (!far || shared.length === 0) return true;
      return Array.from({ length: far.count }).some((_, at) => shared.every((name) => agrees(name, at)));
    };
    const later = filling.references.slice(turn + 1);
    const suited = rows.filter((candidate) => later.every((other) => suits(other, candidate)));
    const isTaken = (candidate: number) =>
      Array.from({ length: row }).some((_, from) => pointsAt(from, candidate, reference.columns));
    return (isSingle ? suited.find((candidate) => !isTaken(candidate)) : undefined) ?? suited[0] ?? rows[0];
  }

  function plan(filling: Filling, column: Column, row: number, sample: string) {
    const isSparse = (filling.refusals[row] ?? 0) >= mostRefusals - 1;
    if (isSparse && column.nullable) return "NULL";
    const reference = filling.references.find(({ columns }) => columns.includes(column.name));
    if (!reference) return isSparse && column.default?.kind === "literal" ? column.default.sql : sample;
    const target = fillings.get(idOf(reference.target));
    if (column.nullable && row === fewestRows && !isUnique(filling, column.name)) return "NULL";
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
      const spread =
        positions.get(filling)! * 7 +
        filling.table.columns.indexOf(column) * 5 +
        (filling.refusals[row] ?? 0) * 11;
      const holdsJson = filling.table.checks.some(
        ({ expression }) => expression === `json_valid(\`${name}\`)`,
      );
      const documents = holdsJson && column.type.name !== "json" ? ["[1]", "[2]", "[3]", "[4]"] : undefined;
      const labels = filling.labels.get(name) ?? column.type.values ?? documents;
      const isKey = Boolean(isUnique(filling, name));
      const sample = sampleSql(sql, column, { ...filling, row, spread, labels, isKey });
      // The sample stands while the cell is worked out, which ends a cycle.
      cells.set(id, sample).set(id, plan(filling, column, row, sample));
    }
    return cells.get(id)!;
  }

  return (filling: Filling, rows: number[]) => {
    const columns = filling.table.columns.filter(({ generated }) => !generated);
    const values = rows.map((row) => `(${columns.map(({ name }) => cell(filling, name, row))})`);
    return `INSERT INTO ${sql.table(filling.table)} (${columns.map(({ name }) => sql.name(name))})
      ${sql.engine === "postgres" ? "OVERRIDING SYSTEM VALUE" : ""} VALUES ${values}`;
  };
}

/** The most rows that a table can hold, where a unique column has only a few values. */
function capacityOf({ table, labels }: Filling) {
  const uniques = table.indexes.filter(({ unique, filter }) => unique && !filter);
  const keys = [
    table.primaryKey?.columns ?? [],
    ...uniques.map(({ parts }) => parts.map(({ column }) => column)),
  ];
  return Math.min(
    ...keys.map(([name, ...more]) => (more.length === 0 && labels.get(name!)?.length) || Infinity),
  );
}

/** Made-up rows would not pass a table's checks or find its partitions, and neither matters to the laws. */
async function makeRoom(orm: Session, sql: Sql, table: Table) {
  if (sql.engine !== "postgres") return;
  const drops = table.checks.map(({ name }) => `DROP CONSTRAINT ${sql.name(name!)}`);
  const tries = drops.length > 0 ? [`ALTER TABLE ${sql.table(table)} ${drops}`] : [];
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

/** A table without those that inherit from it, which its foreign keys know nothing of. */
const ownRowsSql = (sql: Sql, table: Table) =>
  `${sql.engine === "postgres" && table.kind === "table" ? "ONLY " : ""}${sql.table(table)}`;

/** SQL that counts the rows of a table whose foreign keys point at nothing. */
function danglingSql(sql: Sql, { table }: Filling, fillings: Map<string, Filling>) {
  const keys = table.foreignKeys.filter(({ target }) => fillings.has(idOf(target)));
  const tests = keys.map(({ columns, target, targetColumns }) => {
    const own = columns.map((name) => `s.${sql.name(name)}`);
    const equal = own.map((column, at) => `t.${sql.name(targetColumns[at]!)} = ${column}`);
    return `(${own.map((column) => `${column} IS NOT NULL`).join(" AND ")}
      AND NOT EXISTS (SELECT 1 FROM ${sql.table(target)} t WHERE ${equal.join(" AND ")}))`;
  });
  return `SELECT count(*) AS dangling FROM ${ownRowsSql(sql, table)} s WHERE ${tests.join(" OR ") || "1 = 0"}`;
}

function refuse(filling: Filling, row: number, reason: string) {
  filling.reason ??= reason;
  filling.refusals[row] = (filling.refusals[row] ?? 0) + 1;
  if (filling.refusals[row] === mostRefusals) filling.count = row;
}

/** Inserts the rows. If one is refused, it notes that and throws, so that all can be planned again. */
async function insertRows(orm: Session, sql: Sql, fillings: Map<string, Filling>, short: Filling[]) {
  const statementOf = planRows(fillings, sql);
  const countDangling = async (filling: Filling) =>
    Number((await orm.query(danglingSql(sql, filling, fillings)))[0]!.dangling);
  const danglingBefore = new Map<Filling, number>();
  for (const filling of short.filter(({ lines }) => lines.length > 0)) {
    danglingBefore.set(filling, await countDangling(filling));
  }
  let isComplete = true;
  const insert = (filling: Filling, rows: number[]) =>
    inSavepoint(orm, () => orm.query(statementOf(filling, rows)), true).then(
      () => undefined,
      (error: Error) => error.message.split("\n")[0]!.slice(-200),
    );
  for (const filling of short) {
    const rows = Array.from({ length: filling.count }, (_, row) => row).slice(filling.lines.length);
    for (const row of rows.length > 0 && (await insert(filling, rows)) ? rows : []) {
      const reason = await insert(filling, [row]);
      if (reason && row < filling.count) refuse(filling, row, reason);
      if (reason) isComplete = false;
    }
  }
  for (const filling of isComplete ? short.filter(({ lines, count }) => count > lines.length) : []) {
    if ((await countDangling(filling)) <= (danglingBefore.get(filling) ?? 0)) continue;
    refuse(filling, filling.count - 1, "a foreign key points at nothing");
    isComplete = false;
  }
  if (!isComplete) throw new RangeError("A row was refused.");
}

/**
 * Gives each table with fewer than three rows four distinct ones, whose foreign keys hold. Returns the tables for
 * which that failed, each with the reason.
 */
export async function seed(
  orm: Session,
  sql: Sql,
  project: Project,
  tables: Table[],
  avoidsSkippedHour = false,
) {
  const fillings = new Map<string, Filling>();
  for (const table of tables.filter(({ kind }) => kind !== "virtual")) {
    const first = `(SELECT ${lineSql(sql, table, "s")} AS line FROM ${ownRowsSql(sql, table)} s LIMIT 8) f`;
    const lines = await selectLines(orm, sql, "line", first);
    const count = lines.length < fewestRows ? fewestRows + 1 : lines.length;
    const references = table.foreignKeys.toSorted((a, b) => b.columns.length - a.columns.length);
    fillings.set(idOf(table), {
      table,
      lines,
      count,
      references,
      labels: new Map(),
      refusals: [],
      avoidsSkippedHour,
    });
  }
  addModel(fillings, project);
  const short = [...fillings.values()].filter(({ lines }) => lines.length < fewestRows);
  for (const filling of short) filling.count = Math.min(filling.count, capacityOf(filling));
  for (const { table } of short) await makeRoom(orm, sql, table);
  for (let isComplete = false; !isComplete;) {
    isComplete = await withoutForeignKeys(orm, sql, () => insertRows(orm, sql, fillings, short)).then(
      () => true,
      (error) => (error instanceof RangeError ? false : Promise.reject(error)),
    );
  }
  if (sql.engine === "postgres") for (const table of tables) await advanceSequences(orm, sql, table);
  return short
    .filter((filling) => filling.count < Math.min(fewestRows, capacityOf(filling)))
    .map(({ table, reason }) => `${table.name}: ${reason}`);
}

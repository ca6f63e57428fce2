// The measure of a write through the ORM is the same write in plain SQL, with the same triggers and cascades.
import type { Column } from "../../../src/catalog/column.js";
import type { Table } from "../../../src/catalog/table.js";
import { difference, type Subject } from "../checks/subject.js";
import { inSavepoint } from "../sql.js";
import { cellOf, without, type Cell, type Dump, type Line, type TableChange } from "./dump.js";
import { exactly } from "./meaning.js";

const isSame = (one: Table, other: Table) => one.schema === other.schema && one.name === other.name;

export const changeOf = (changes: TableChange[], table: Table): TableChange =>
  changes.find((change) => isSame(change.table, table)) ?? { table, removed: [], added: [] };

const show = (table: Table, line: Line) =>
  table.columns.map(({ name }) => `${name}=${exactly(cellOf(line, table, name))}`).join(" ");

export function describeChanges(changes: TableChange[]) {
  const parts = changes.map(({ table, removed, added }) => {
    const [before, after] = [removed, added].map((lines) => lines.map((line) => show(table, line)));
    return `${table.name} -${removed.length} +${added.length} (${difference(after!, before!)
      ?.split("; ")[1]
      ?.replace(/^got (.*) where (.*) was expected$/, "$2 became $1")})`;
  });
  return parts.join(", ") || "nothing";
}

/** What the statements change, or nothing if the database refuses them. They are undone. */
export async function changesBySql(subject: Subject, before: Dump, statements: string[]) {
  const { orm, dumper } = subject;
  const changes = await inSavepoint(orm, async () => {
    const resumed = await dumper.resume(before);
    for (const statement of statements) {
      const refusal = await orm.query(statement).then(
        () => undefined,
        (error: Error) => error,
      );
      if (refusal) return subject.skip(refusal.message);
    }
    return dumper.changes(before, await dumper.dump(resumed));
  });
  await dumper.restore(before);
  return changes;
}

export interface Written {
  table: Table;
  /** The columns that were given a value. */
  assigned: string[];
  /** The columns that the server may fill otherwise on each try, such as one that holds the time of the write. */
  filled: string[];
  /** Those that point at a `char` column, which they name with its padding or without. */
  padded?: string[];
}

/** The columns that an update in SQL changed without being told to. */
export function sideEffects({ table, removed, added }: TableChange, assigned: string[]) {
  const values = (lines: Line[], name: string) => lines.map((line) => exactly(cellOf(line, table, name)));
  return table.columns
    .filter(({ name, onUpdate }) => {
      return (
        !assigned.includes(name) &&
        (onUpdate || without(values(added, name), values(removed, name)).length > 0)
      );
    })
    .map(({ name }) => name);
}

/** A trigger that stamps a row does so a moment later for the ORM than for SQL. The servers of the tests are in UTC. */
function isRecent(cell: Cell) {
  const [clock] = /\d{4}-\d\d-\d\d \d\d:\d\d:\d\d/.exec(String(cell)) ?? [];
  return Math.abs(Date.parse(`${clock}Z`) - Date.now()) < 60_000;
}

/** Whether at most the stamps of this minute changed. A trigger's stamp does so only if the clock's second has passed. */
function isRestamped({ table, removed, added }: TableChange) {
  const text = (line: Line) =>
    String(
      table.columns
        .map(({ name }) => cellOf(line, table, name))
        .map((cell) => (isRecent(cell) ? "now" : exactly(cell))),
    );
  return difference(removed.map(text), added.map(text)) === undefined;
}

/** Each table must lose the same rows and gain as many, and the rows of the written table must have the same cells. */
export function compareChanges(
  subject: Subject,
  actual: TableChange[],
  expected: TableChange[],
  written?: Written,
) {
  for (const { table } of [...expected, ...actual]) {
    const [got, wanted] = [changeOf(actual, table), changeOf(expected, table)];
    if (written && isRestamped(got) && isRestamped(wanted)) continue;
    if (got.added.length !== wanted.added.length || difference(got.removed, wanted.removed))
      return `it changed ${describeChanges(actual)}, where SQL changes ${describeChanges(expected)}`;
  }
  if (!written) return undefined;
  const { table, assigned, filled, padded = [] } = written;
  if ([actual, expected].every((changes) => isRestamped(changeOf(changes, table)))) return undefined;
  const text = (line: Line, column: Column) => {
    const cell = cellOf(line, table, column.name);
    if (subject.meaning.kind(column) === "timestamp" && isRecent(cell)) return "now";
    if (padded.includes(column.name)) return String(cell).trimEnd();
    return assigned.includes(column.name) ? subject.meaning.ofWritten(column, cell) : exactly(cell);
  };
  const columns = table.columns.filter(({ name }) => !filled.includes(name));
  const [got, wanted] = [actual, expected].map((changes) =>
    changeOf(changes, table).added.map((line) =>
      columns.map((column) => `${column.name}=${text(line, column)}`).join(" "),
    ),
  );
  return difference(got!, wanted!);
}

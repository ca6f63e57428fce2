import { codeOf, messageOf } from "../../diagnostics/message-of.js";
import type { Session } from "../session.js";
import { columnsQuery } from "./queries.js";
import type { ColumnRow, StatementRow } from "./rows.js";

export interface ColumnsRead {
  readonly columns: readonly ColumnRow[];
  /** Why each view or virtual table that could not be read failed. */
  readonly failures: ReadonlyMap<string, string>;
}

/** A fault of the object's own SQL, as against a locked, damaged or vanished file. */
function isFaultOfObject(error: unknown): boolean {
  const cause = error instanceof Error ? error.cause : undefined;
  return (codeOf(error) ?? codeOf(cause))?.startsWith("SQLITE_ERROR") === true;
}

/**
 * One broken view, or one virtual table whose module is missing, fails the query for all. The batch is then
 * halved until the culprits stand alone, so a sound database takes two queries.
 */
export async function readColumns(
  session: Session,
  statements: readonly StatementRow[],
): Promise<ColumnsRead> {
  const read = (batch: readonly StatementRow[]): Promise<ColumnRow[]> =>
    session.query(columnsQuery, [JSON.stringify(batch.map((table) => table.name))]);

  const tables = statements.filter(({ type }) => type !== "index");
  const found = [await read(tables.filter(({ rootPage }) => rootPage !== 0))];
  const failures = new Map<string, string>();
  const batches = [tables.filter(({ rootPage }) => rootPage === 0)];
  for (const batch of batches) {
    try {
      found.push(await read(batch));
    } catch (error) {
      const [first] = batch;
      if (first === undefined || !isFaultOfObject(error)) throw error;
      const half = Math.ceil(batch.length / 2);
      if (batch.length === 1) failures.set(first.name, messageOf(error));
      else batches.push(batch.slice(0, half), batch.slice(half));
    }
  }
  return { columns: found.flat(), failures };
}

import { groupBy } from "../../collections/maps.js";
import type { Session } from "../catalog-reader.js";

/** The answer to a query that always gives one row. */
export async function onlyRow<Row>(session: Session, sql: string): Promise<Row> {
  const [row] = await session.query<Row>(sql);
  if (row === undefined) throw new Error(`The server sent no row for: ${sql}`);
  return row;
}

/** A group has at least one row. */
export type Group<Row> = readonly [Row, ...Row[]];

/** Gathers rows that each describe one column of a key into their keys, each in the order of its columns. */
export function orderedGroups<Row extends { readonly position: number }>(
  rows: readonly Row[],
  keyOf: (row: Row) => string | number,
): Group<Row>[] {
  return [...groupBy(inPosition(rows), keyOf).values()] as [Row, ...Row[]][];
}

export function inPosition<Row extends { readonly position: number }>(rows: readonly Row[]): Row[] {
  return rows.toSorted((a, b) => a.position - b.position);
}

/** Looks up the rows that belong to a table. */
export function byTable<Row extends { readonly table: unknown }>(
  rows: readonly Row[],
): (table: Row["table"]) => readonly Row[] {
  const groups = groupBy(rows, (row) => row.table);
  return (table) => groups.get(table) ?? [];
}

import type { Session } from "../session.js";

/** The answer to a query that always gives one row. */
export async function onlyRow<Row>(session: Session, sql: string): Promise<Row> {
  const [row] = await session.query<Row>(sql);
  if (row === undefined) throw new Error(`The server sent no row for: ${sql}`);
  return row;
}

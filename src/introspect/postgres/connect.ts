import pg from "pg";
import type { Session } from "../session.js";

export async function connect(source: string): Promise<Session> {
  const client = new pg.Client(source);
  // A broken connection also fails the query that is waiting, which is where it is reported.
  client.on("error", () => {});
  await client.connect();
  return {
    query: async <Row>(sql: string, parameters: readonly unknown[] = []) =>
      (await client.query(sql, [...parameters])).rows as Row[],
    close: () => client.end(),
  };
}

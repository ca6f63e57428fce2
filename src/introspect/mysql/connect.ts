import mysql from "mysql2/promise";
import type { Session } from "../session.js";

export async function connect(source: string): Promise<Session> {
  const connection = await mysql.createConnection(source);
  return {
    query: async <Row>(sql: string, parameters: readonly unknown[] = []) =>
      (await connection.query(sql, [...parameters]))[0] as Row[],
    close: () => connection.end(),
  };
}

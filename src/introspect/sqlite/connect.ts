import Sqlite from "better-sqlite3";
import type { Session } from "../session.js";

export async function connect(source: string): Promise<Session> {
  const database = new Sqlite(source.replace(/^sqlite:/, ""), { readonly: true, fileMustExist: true });
  return {
    query: async <Row>(sql: string, parameters: readonly unknown[] = []) =>
      database.prepare(sql).all(...parameters) as Row[],
    close: async () => void database.close(),
  };
}

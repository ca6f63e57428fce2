/** An open connection, as a catalog reader sees it. */
export interface Session {
  /** Runs one statement. Parameters are `$1` on PostgreSQL, `@p1` on SQL Server and `?` elsewhere. */
  query<Row>(sql: string, parameters?: readonly unknown[]): Promise<Row[]>;
  close(): Promise<void>;
}

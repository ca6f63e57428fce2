import type { Catalog } from "../catalog/catalog.js";

/** An open connection, as a catalog reader sees it. */
export interface Session {
  /** Runs one statement. Parameters are `$1` on PostgreSQL, `@p1` on SQL Server and `?` elsewhere. */
  query<Row>(sql: string, parameters?: readonly unknown[]): Promise<Row[]>;
  close(): Promise<void>;
}

export interface ReadOptions {
  /**
   * Picks the schemas to read from those that the login can see. Without it every user schema is read,
   * or on MySQL the database of the connection.
   */
  readonly selectSchemas?: (visible: readonly string[], defaultSchema: string) => readonly string[];
}

/** Reads a catalog with a fixed number of queries, whatever the number of tables. */
export type CatalogReader = (session: Session, options: ReadOptions) => Promise<Catalog>;

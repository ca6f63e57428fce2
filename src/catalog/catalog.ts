import type { Warning } from "../diagnostics/warning.js";
import type { Lookup } from "./lookup.js";
import type { QualifiedName, Table } from "./table.js";

/** `mysql` covers MariaDB too; `Catalog.product` tells them apart. */
export type Engine = "postgres" | "mysql" | "sqlite" | "mssql";

export type Product = "PostgreSQL" | "MySQL" | "MariaDB" | "SQLite" | "SQL Server";

/** The facts about a database that hold for all of its tables. */
export interface Database {
  readonly engine: Engine;
  readonly product: Product;
  /** The server's version in digits and dots, such as `10.11.19`. */
  readonly version: string;
  /** Where an unqualified name is looked up: `public`, the MySQL database, `main`, `dbo`. */
  readonly defaultSchema: string;
}

/** What the database has, as plain JSON. Every list is in a fixed order that does not depend on the server. */
export interface Catalog extends Database {
  /** Every user schema that the login can see, whether it was read or not. */
  readonly schemas: readonly string[];
  readonly tables: readonly Table[];
  /**
   * PostgreSQL: tables that were not read and are named like one that was. They are in a schema that was not
   * chosen, belong to an extension, or are partitions.
   */
  readonly namesakes?: readonly QualifiedName[];
  readonly enums: readonly EnumType[];
  /** The rows of the lookup tables that the config makes enums of. */
  readonly lookups?: readonly Lookup[];
  readonly warnings: readonly Warning[];
}

/** A named enum type (PostgreSQL). */
export interface EnumType extends QualifiedName {
  readonly values: readonly string[];
  readonly comment?: string;
}

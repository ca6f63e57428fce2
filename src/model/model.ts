import type { Database } from "../catalog/catalog.js";
import type { BaseClass, Entity } from "./entity.js";
import type { Relationship } from "./relationship.js";

/** What the ORM needs, free of any one ORM. Plain JSON: parts refer to each other by name. */
export interface Model {
  readonly database: Database;
  /** Ordered by name. */
  readonly entities: readonly Entity[];
  readonly baseClasses: readonly BaseClass[];
  readonly enums: readonly EnumDefinition[];
  readonly relationships: readonly Relationship[];
}

/** A named union of strings, from an enum type, an inline `ENUM` or `SET`, or a `CHECK ... IN`. */
export interface EnumDefinition {
  readonly name: string;
  /** The name of the constant that lists the values. */
  readonly valuesName: string;
  readonly values: readonly string[];
  readonly comment?: string;
}

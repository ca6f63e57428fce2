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

/** The values of an enum type, an inline `ENUM` or `SET`, a `CHECK ... IN`, or the rows of a lookup table. */
export interface EnumDefinition {
  readonly name: string;
  /** The name of the constant that lists the values. */
  readonly valuesName: string;
  /** As text, also where the `members` have numbers. */
  readonly values: readonly string[];
  /** Present if it is a real `enum` and not a union. In the order of `values`. */
  readonly members?: readonly EnumMember[];
  /** The values of its `members` are the digits of bigints, which JSON cannot hold. */
  readonly bigint?: boolean;
  readonly comment?: string;
}

export interface EnumMember {
  readonly name: string;
  /** A number only in the enum of a lookup table. */
  readonly value: string | number;
}

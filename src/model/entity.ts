import type { Column } from "../catalog/column.js";
import type { Table } from "../catalog/table.js";
import type { Accessor, Navigation } from "./navigation.js";
import type { OrmOptions } from "./orm-options.js";

export interface Entity {
  /** The id of its table. Subclasses that share a table share the id. */
  readonly tableId: string;
  /** The class. */
  readonly name: string;
  /** Its path from the output folder, without the extension. Unique whatever the case, and legal on every system. */
  readonly fileName: string;
  readonly table: Table;
  /** The properties that identify a row, in key order. Empty when there is no key. */
  readonly key: readonly string[];
  readonly keySource: "primary-key" | "unique-key" | "config" | "none";
  /** A view, or a table with no key. */
  readonly readOnly: boolean;
  /** Present where a platform owns the table, as Supabase does `auth.users`. Migrations never touch it. */
  readonly external?: boolean;
  /** In column order. A table-per-hierarchy subclass lists only its own, and so for navigations. */
  readonly properties: readonly Property[];
  readonly navigations: readonly Navigation[];
  readonly accessors: readonly Accessor[];
  /** The name of the abstract class that declares its `inherited` properties. */
  readonly baseClass?: string;
  readonly inheritance?: Inheritance;
}

export interface Property {
  readonly name: string;
  readonly column: Column;
  /** Part of the entity's key. */
  readonly primary: boolean;
  /** At either end of a foreign key, declared, configured or inferred, even one that gives no navigation. */
  readonly joined?: boolean;
  /** Whether a read can give null. */
  readonly nullable: boolean;
  /** The name of the `EnumDefinition` that its values, or its elements, belong to. */
  readonly enum?: string;
  /** The name of the `EnumDefinition` of the lookup table that it points at. To the ORM it is a plain column. */
  readonly lookupEnum?: string;
  /** The user's choice of type, in place of the target's. Null is added where `nullable`. */
  readonly typeOverride?: TypeOverride;
  /** Declared by the entity's `baseClass`. */
  readonly inherited?: boolean;
  /** Never on a read-only entity, a key, a joined column or a discriminator. Only `computed` repeats in a table. */
  readonly role?: ColumnRole;
  /** Neither loaded nor serialised unless asked for. Never on a key, a joined column or a discriminator. */
  readonly hidden?: boolean;
  readonly options?: OrmOptions;
}

/**
 * `created`, `updated` and `deleted` are on a date with a time, the last one nullable, and `version` is on an
 * integer. `computed` is for what only the server writes.
 */
export type ColumnRole = "created" | "updated" | "deleted" | "version" | "computed";

export interface TypeOverride {
  /** A TypeScript type expression. */
  readonly type: string;
  /** Types that it needs. A relative `from` starts at the output folder. */
  readonly imports: readonly { readonly name: string; readonly from: string }[];
}

/** An abstract class for columns that several tables have in common. It maps to no table. */
export interface BaseClass {
  readonly name: string;
  readonly fileName: string;
  /** As the first of `entities` has them. */
  readonly properties: readonly Property[];
  readonly entities: readonly string[];
}

export type Inheritance = TablePerHierarchy | TablePerType;

/** One table, with a discriminator column that picks the class. */
export interface TablePerHierarchy {
  readonly strategy: "table-per-hierarchy";
  /** The class that it extends. Absent on the root. */
  readonly parent?: string;
  readonly children: readonly string[];
  /** The root's property that holds the discriminator. */
  readonly discriminator: string;
  /** Always present on a subclass. On the root, present if some rows are of the root class itself. */
  readonly value?: string | number;
}

/** A table for each class, joined by a shared key. Navigations with a `hierarchy` role link the levels. */
export interface TablePerType {
  readonly strategy: "table-per-type";
  readonly parent?: string;
  readonly children: readonly string[];
}

import type { ColumnRole } from "../model/entity.js";
import type { OrmOptions } from "../model/orm-options.js";

/** The keys of the config file that shape the model. Tables are named `table` or `schema.table`. */
export interface ModelConfig {
  readonly naming?: NamingConfig;
  /** TypeScript types by database type, domain or enum: `{ jsonb: "unknown", "tinyint(1)": "number" }`. */
  readonly types?: Readonly<Record<string, TypeConfig>>;
  /** Default `union`, a union of strings. `enum` gives TypeScript enums. */
  readonly enums?: "enum" | "union";
  /** By a glob of `table.column` or `schema.table.column`. A later entry wins, and one under `tables` over all. */
  readonly columns?: Readonly<Record<string, ColumnSettings>>;
  /** By a glob of `Class.navigation`. A later entry wins. */
  readonly navigations?: Readonly<Record<string, NavigationSettings>>;
  readonly tables?: Readonly<Record<string, TableConfig>>;
  readonly relations?: RelationsConfig;
  readonly inheritance?: readonly InheritanceConfig[];
}

export interface NamingConfig {
  /** Default `pascal`. `preserve` keeps the database's spelling where it is legal. */
  readonly classCase?: "pascal" | "preserve";
  /** Default `camel`. */
  readonly propertyCase?: "camel" | "pascal" | "snake" | "preserve";
  /** Default `kebab`. */
  readonly fileCase?: "kebab" | "pascal" | "camel" | "snake";
  /** Follows the name of each entity's file: `.entity` gives `customer.entity.ts`. */
  readonly fileSuffix?: string;
  /** Puts the files of each schema in a folder of its name: `crm/customer.ts`. */
  readonly schemaFolders?: boolean;
  /** Leading words to drop from table names, such as `tbl`. */
  readonly stripPrefixes?: readonly string[];
  /** Plurals by singular: `{ person: "persons" }`. */
  readonly irregular?: Readonly<Record<string, string>>;
  /** `false` leaves every word in the number that the database gives it. */
  readonly inflect?: boolean;
}

/** A type expression, or one with the module that exports it. A relative `from` starts at `out`. */
export type TypeConfig =
  | string
  | {
      readonly type: string;
      readonly from: string;
      /** The names to import. Default: the first name in `type`. */
      readonly import?: string | readonly string[];
    };

export interface TableConfig {
  /** The class. */
  readonly name?: string;
  /** The file, without `.ts`. It may be in a folder: `crm/customer`. */
  readonly file?: string;
  /** The columns that identify a row of a view or of a table with no primary key. */
  readonly key?: readonly string[];
  /** By column name. `false` leaves the column out. */
  readonly columns?: Readonly<Record<string, false | ColumnConfig>>;
  /** For a link table: the link entity alone, the many-to-many alone, or both. */
  readonly link?: "entity" | "many-to-many" | "both";
  /**
   * By the name that the navigation has without this entry. A string renames it, `false` leaves this side
   * out, and `{ omit: "both" }` leaves out the relationship.
   */
  readonly navigations?: Readonly<Record<string, string | false | { readonly omit: "this" | "both" }>>;
  /** Makes an enum of the rows of a lookup table, as the type of the foreign keys that point at it. */
  readonly enum?: LookupConfig;
}

export interface LookupConfig {
  /** The column that foreign keys point at. */
  readonly value: string;
  /** The column that names the members. */
  readonly label: string;
  /** The enum. Default: the class and the value column, as in `OrderStateId`. */
  readonly name?: string;
}

export interface ColumnSettings {
  /** What the ORM does with the column by itself. `false` takes back the role that a glob gave. */
  readonly role?: ColumnRole | false;
  /** Neither loaded nor serialised unless asked for. */
  readonly hidden?: boolean;
  readonly type?: TypeConfig;
  /** The ORM's own, as plain data. They replace generated options of the same name. */
  readonly options?: OrmOptions;
}

export interface ColumnConfig extends ColumnSettings {
  /** The property. */
  readonly name?: string;
}

export interface NavigationSettings {
  /** The ORM's own, as plain data, such as `cascade` and `eager`. */
  readonly options?: OrmOptions;
}

export interface RelationsConfig {
  /** Infer undeclared foreign keys from names and types. */
  readonly infer?: boolean;
  /** Foreign keys that the database does not declare. */
  readonly references?: readonly ReferenceConfig[];
  /** Tables whose rows have one of several owners, each by a foreign key of its own. */
  readonly oneOf?: readonly OneOfConfig[];
  /** Tables whose rows name their owner by type and id, or by an id that is unique across tables. */
  readonly polymorphic?: readonly PolymorphicConfig[];
}

export interface ReferenceConfig {
  readonly table: string;
  readonly columns: readonly string[];
  readonly target: string;
  /** Default: the target's key, less the columns in `where`. */
  readonly targetColumns?: readonly string[];
  /** Constants in the target, for one lookup table with many categories. */
  readonly where?: Readonly<Record<string, string | number>>;
  /** Default: as the unique keys of `table` say. */
  readonly kind?: "one-to-one" | "one-to-many";
  readonly name?: string;
  readonly inverse?: string;
}

export interface OneOfConfig {
  readonly table: string;
  /** The foreign key columns, one for each owner. */
  readonly columns: readonly string[];
  /** The accessor. Default `owner`. */
  readonly name?: string;
}

export interface PolymorphicConfig {
  readonly table: string;
  readonly idColumn: string;
  /** Leave it out where ids are unique across the owners' tables. */
  readonly typeColumn?: string;
  readonly owners: readonly PolymorphicOwnerConfig[];
  /** The accessor. Default: `idColumn` less its key word. */
  readonly name?: string;
}

export interface PolymorphicOwnerConfig {
  readonly table: string;
  /** What `typeColumn` holds for this owner. */
  readonly value?: string | number;
  /** Default: as the unique keys of the owned table say. */
  readonly kind?: "one-to-one" | "one-to-many";
  readonly name?: string;
  readonly inverse?: string;
}

export type InheritanceConfig = TablePerHierarchyConfig | TablePerTypeConfig | BaseClassConfig;

export interface TablePerHierarchyConfig {
  readonly strategy: "table-per-hierarchy";
  readonly table: string;
  /** The column that picks the class. */
  readonly discriminator: string;
  /** The value of rows that are of the base class itself. */
  readonly value?: string | number;
  /** By class name. */
  readonly subclasses: Readonly<Record<string, SubclassConfig>>;
}

export interface SubclassConfig {
  readonly value: string | number;
  /** The columns that only this subclass has. A foreign key on them moves with them. */
  readonly columns?: readonly string[];
  /** Foreign keys that point only at rows of this subclass, each by its table and columns. */
  readonly referencedBy?: readonly { readonly table: string; readonly columns: readonly string[] }[];
}

export interface TablePerTypeConfig {
  readonly strategy: "table-per-type";
  readonly table: string;
  /** Tables whose key is a foreign key to the key of `table`. A subtype may be the base of another entry. */
  readonly subtypes: readonly string[];
  /** The accessor on the base. Default `subtype`. */
  readonly name?: string;
}

export interface BaseClassConfig {
  readonly strategy: "table-per-concrete-class";
  /** The abstract class. */
  readonly name: string;
  readonly tables: readonly string[];
  /** Default: every column that all the tables have alike. */
  readonly columns?: readonly string[];
}

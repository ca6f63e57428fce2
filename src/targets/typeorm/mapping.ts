import type { Entity, Property } from "../../model/entity.js";
import type { Navigation } from "../../model/navigation.js";
import type { Options } from "../../render/literal.js";
import type { Generation, MappedType, Support } from "./dialects/dialect.js";

/** All that TypeORM is told about one class. Each style prints it in its own way. */
export interface EntityMapping {
  readonly entity: Entity;
  /** TypeORM demands a key of everything but a view, so a table with no key is mapped as one. */
  readonly kind: "table" | "view" | "subclass";
  /** Where the table is, and whether migrations may touch it. */
  readonly location: Options;
  readonly comment?: string;
  readonly inheritance?: Options;
  readonly discriminatorValue?: string | number;
  readonly columns: readonly ColumnMapping[];
  readonly constants: readonly ConstantMapping[];
  readonly relations: readonly RelationMapping[];
  readonly constraints: Constraints;
  /** Properties that the schema diff must not compare. */
  readonly unmanagedColumns: readonly string[];
  /** TypeORM's migrations, or its idea of a column's type, need correcting. */
  readonly needsCorrection: boolean;
  /** What `GeneratedDataSource` is told about the class, if it must list it: `Corrections` of `support/typeorm/correct.ts`. */
  readonly corrections?: Options;
  /** Set where the mapping imports `corrections.ts` instead, and says them itself. */
  readonly installed?: { readonly options: Options; readonly transformers: ReadonlyMap<string, Support> };
}

export type { Support };

/** With the type that the column must be given for it to see the stored value. */
export interface Transformer extends Support {
  readonly type?: string;
}

export interface ColumnMapping {
  readonly property: Property;
  readonly type: MappedType;
  readonly generation?: Generation;
  /** Without `primary` and `generated`, which each style says in its own way. */
  readonly options: Options;
  /** Why the schema diff would alter the column whatever the options say. */
  readonly misreading?: string;
  /** Beside that of its type. */
  readonly transformers?: readonly Support[];
  readonly needsCorrection: boolean;
}

/** A virtual column with one value. Joining to it is how a relation gets a condition. */
export interface ConstantMapping {
  readonly name: string;
  readonly value: string | number;
  readonly description: string;
  readonly options: Options;
}

export interface RelationMapping {
  readonly navigation: Navigation;
  /** The config left it out, but TypeORM maps the other side through it. */
  readonly hidden: boolean;
  readonly options: Options;
  readonly joinColumns?: readonly Options[];
  readonly joinTable?: Options;
}

export interface Constraints {
  readonly indices: IndexMapping[];
  readonly uniques: UniqueMapping[];
  readonly checks: ExpressionMapping[];
  readonly exclusions: ExpressionMapping[];
  /** Those that no relation declares. */
  readonly foreignKeys: ForeignKeyMapping[];
}

export interface UniqueMapping {
  readonly name?: string;
  /** Property names. */
  readonly columns?: readonly string[];
  readonly options: Options;
}

export type IndexMapping = UniqueMapping;

export interface ExpressionMapping {
  readonly name?: string;
  readonly expression: string;
}

export interface ForeignKeyMapping {
  readonly target: string;
  readonly columns: readonly string[];
  readonly targetColumns: readonly string[];
  readonly options: Options;
}

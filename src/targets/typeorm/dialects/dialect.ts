import type { Database } from "../../../catalog/catalog.js";
import type { Table } from "../../../catalog/table.js";
import type { Property } from "../../../model/entity.js";
import { code, type Options, type Value } from "../../../render/literal.js";
import { stringLiteral } from "../../../render/string-literal.js";
import type { TargetOptions } from "../../target.js";

/** The database and the TypeORM that the output is for. */
export interface OrmProfile extends Pick<TargetOptions, "style" | "timeZone"> {
  readonly database: Database;
  /** TypeORM 0.3. */
  readonly legacy: boolean;
}

/** An export of a file in `support/typeorm/`, which is called if it has an argument. */
export interface Support {
  readonly file: string;
  readonly name: string;
  readonly argument?: Value;
  /** A file of the folder itself that passes it on, and that mappings import it from. */
  readonly from?: string;
}

export interface MappedType {
  /** A name that TypeORM accepts on this engine. */
  readonly type: string;
  /** What TypeORM returns, as a TypeScript type. */
  readonly valueType: string;
  /** Options that change how values are read, which views need too. */
  readonly reading?: Options;
  /** Options that only describe the column: length, precision and the like. */
  readonly details?: Options;
  /** Converts its values to `valueType`, or back. */
  readonly transformer?: Support;
  /** The type is not in the map, and this is a safe stand-in. */
  readonly unknown?: boolean;
  /** TypeORM returns values that it cannot write back. */
  readonly unwritable?: boolean;
}

export type Generation = "increment" | "identity" | "uuid";

export interface MappedDefault {
  readonly value?: Value;
  readonly generation?: Generation;
  /** TypeORM recognises it in the database only with the corrections. */
  readonly needsCorrection?: boolean;
}

/** How TypeORM's driver for one engine names, reads and compares columns. */
export interface Dialect {
  readonly typeOf: (property: Property, orm: OrmProfile) => MappedType;
  readonly defaultOf: (property: Property, type: MappedType, table: Table) => MappedDefault;
  /** Why TypeORM's schema diff would alter the column whatever the mapping says, if it would. */
  readonly misreading: (
    property: Property,
    type: MappedType,
    table: Table,
    orm: OrmProfile,
  ) => string | undefined;
}

/** The form in which TypeORM takes a piece of SQL. */
export function sqlFunction(sql: string): Value {
  return code(`() => ${stringLiteral(sql)}`);
}

/** The text as a number, if that prints the same. */
export function exactNumber(text: string): number | undefined {
  return String(Number(text)) === text && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

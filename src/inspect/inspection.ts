import type { Database } from "../catalog/catalog.js";
import type { TableKind } from "../catalog/table.js";
import type { Warning } from "../diagnostics/warning.js";
import type { Relationship } from "../model/relationship.js";
import type { ModelConfig } from "../normalize/options.js";

/** What `inspect` reports, as plain JSON. Fields may be added; any other change raises `formatVersion`. */
export interface Inspection {
  readonly formatVersion: 1;
  readonly database: Database;
  readonly entities: readonly InspectedEntity[];
  readonly relationships: readonly Relationship[];
  readonly advice: readonly Advice[];
  readonly warnings: readonly Warning[];
}

export interface InspectedEntity {
  readonly name: string;
  /** The id of its table. */
  readonly table: string;
  readonly kind: TableKind;
  readonly readOnly: boolean;
  /** The properties that identify a row. */
  readonly key: readonly string[];
  /** The entity or abstract class that it inherits from. */
  readonly parent?: string;
  readonly comment?: string;
  /** The columns of each unique key other than `key`. */
  readonly uniqueKeys?: readonly (readonly string[])[];
  readonly properties: readonly InspectedProperty[];
  readonly accessors: readonly { readonly name: string; readonly targets: readonly string[] }[];
}

export interface InspectedProperty {
  readonly name: string;
  readonly column: string;
  /** As the database prints it. */
  readonly type: string;
  readonly nullable: boolean;
  /** The property's type as the target writes it. Absent for the target `none`. */
  readonly tsType?: string;
  readonly comment?: string;
}

/** Something that looks unintended, or that the catalog hints at but cannot prove. */
export interface Advice extends Warning {
  /** What to add to the config, if it is true. */
  readonly config?: Pick<ModelConfig, "relations" | "inheritance"> & {
    readonly safeguards?: readonly string[];
  };
  /** The config holds placeholders for what only the rows could tell. */
  readonly incomplete?: boolean;
  /** Of a kind that is often wrong, and so listed only on request. */
  readonly doubtful?: boolean;
  /** What sampled rows showed, or why they could not be read. */
  readonly evidence?: string;
  /** Sampled rows speak against it, so it has no `config`. */
  readonly refuted?: boolean;
}

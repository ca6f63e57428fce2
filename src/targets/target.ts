import type { Database } from "../catalog/catalog.js";
import type { QualifiedName } from "../catalog/table.js";
import type { Warning } from "../diagnostics/warning.js";
import type { Property } from "../model/entity.js";
import type { Model } from "../model/model.js";
import type { ReservedNames } from "../model/reserved-names.js";
import type { SourceModule } from "../render/source-module.js";
import type { Safeguard, SafeguardChoice, SafeguardUse } from "./safeguards.js";

export type Style = "schema" | "decorators";

/** The zone in which a time without a zone is meant. `local` is that of the process. */
export type TimeZone = "UTC" | "local";

export interface TargetOptions {
  readonly style: Style;
  readonly timeZone: TimeZone;
  readonly safeguards: SafeguardChoice;
  /** The driver would not take the user's kind of connection string as Tablewright does. */
  readonly needsUrlParser?: boolean;
  /** The folder has a `database-url.ts` that exports the parser, whether or not the string needs one. */
  readonly hasDatabaseUrlFile?: boolean;
  /** The file of a mapping ends in the suffix that the file of its class has, so that one glob finds both. */
  readonly suffixesMappings?: boolean;
  /** A model's own validation refuses a label that its enum lacks. */
  readonly validatesEnums?: boolean;
  /** The ORM's version from the config or the user's node_modules, such as `7` or `0.3.31`, where known. */
  readonly version?: string;
  /** The tables that were read, selected or not, and their namesakes that were not read. No views. */
  readonly knownTables?: readonly QualifiedName[];
  /** The enum types that were read, whether a selected table has them or not. */
  readonly knownEnums?: readonly QualifiedName[];
}

/** How much the mapping keeps out of the ORM's migrations. */
export interface LeftAlone {
  /** With link tables, and without views. */
  readonly tables: number;
  /** In the other tables, and so for indexes. */
  readonly columns: number;
  readonly indexes: number;
}

export interface TargetOutput {
  /**
   * Read once. From a generator, the first are printed while the rest are being built. The one with the
   * `data-source` frame is written once. A file of `support/` is copied out when a module imports it.
   */
  readonly modules: Iterable<SourceModule>;
  readonly warnings: readonly Warning[];
  /** Absent where the ORM has no schema diff. */
  readonly leftAlone?: LeftAlone;
  readonly safeguards?: readonly SafeguardUse[];
}

/** One ORM. A pure function of the model: it loads neither the ORM nor ts-morph. */
export interface Target {
  readonly styles: readonly Style[];
  /** The package whose installed version is `TargetOptions.version`. */
  readonly packageName: string;
  readonly reserved: ReservedNames;
  /** What the ORM returns for the column, as a TypeScript type, before null, enums and overrides. */
  readonly valueType: (property: Property, database: Database, options: TargetOptions) => string;
  readonly build: (model: Model, options: TargetOptions) => TargetOutput;
  /** Wraps `build`, so that the same safeguards install themselves under a data source that does not ask for them. */
  readonly buildSelfInstalling?: (model: Model, options: TargetOptions) => TargetOutput;
  readonly safeguards?: readonly Safeguard[];
}

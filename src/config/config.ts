import type { Model } from "../model/model.js";
import type { ModelConfig } from "../normalize/options.js";
import type { TargetName } from "../targets/registry.js";
import type { Style, TimeZone } from "../targets/target.js";
import type { Edition } from "./editions.js";

/** A Handlebars helper. Its last argument is Handlebars' own `options`. */
export type TemplateHelper = (...args: never[]) => unknown;

export interface Hooks {
  /** Gets the model before anything is generated from it, and returns the one to use. */
  readonly model?: (model: Model) => Model | Promise<Model>;
  /** Gets each generated file with its absolute path, and returns the text to write. */
  readonly format?: (text: string, path: string) => string | Promise<string>;
}

/** What was renamed in the database since the last run, so that your edits go with it. */
export interface Renames {
  /** New table names by old ones, each as `table` or `schema.table`. */
  readonly tables?: Readonly<Record<string, string>>;
  /** By table, new column names by old ones. */
  readonly columns?: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

/** The content of `tablewright.config.ts`. Relative paths start at that file. */
export interface Config extends ModelConfig {
  /** A connection string, a SQLite file or a snapshot. Default: `DATABASE_URL`. */
  readonly source?: string | undefined;
  /** Default `src/entities`. */
  readonly out?: string;
  /** Default `typeorm`, at the version that is installed. `none` writes only your templates' files. */
  readonly target?: TargetName | { readonly name: TargetName; readonly version?: string | number };
  /** Default `schema`. */
  readonly style?: Style;
  /** The ending of relative imports. Default: the folder's own, and for a new folder what the project needs. */
  readonly importExtension?: ".js" | "" | ".ts";
  /** A set of defaults. Default: the one that the output folder has, and for a new folder the latest. */
  readonly edition?: Edition;
  /**
   * Support code that changes how the ORM works. `needed` gives it only where the catalog shows a danger, and a list
   * adds the named ones. Default `needed`, and `all` before edition 3.
   */
  readonly safeguards?: "needed" | "all" | readonly string[];
  /** The zone of times that are stored without one. Default `UTC`, and `local` for TypeORM in edition 1. */
  readonly timeZone?: TimeZone | "utc";
  /** Globs of the schemas to read. */
  readonly schemas?: readonly string[];
  /** Globs of tables, as `table` or `schema.table`. */
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  /** A folder of Handlebars templates. */
  readonly templates?: string;
  /** Helpers for your templates, or the path of a module that exports them. */
  readonly helpers?: Readonly<Record<string, TemplateHelper>> | string;
  readonly hooks?: Hooks;
  /** Warnings to hide. Each entry is a code, a glob of objects, or `code:glob`. */
  readonly silence?: readonly string[];
  readonly renames?: Renames;
}

/** Gives a config file its types. */
export function defineConfig(config: Config): Config {
  return config;
}

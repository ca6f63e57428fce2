import type { Database } from "../../catalog/catalog.js";
import { TablewrightError } from "../../diagnostics/tablewright-error.js";
import { specifierOf } from "../../render/imports.js";
import type { TargetOptions } from "../target.js";
import { throughDriver, type Setup } from "./setup.js";

export const corePackage = "@mikro-orm/core";

/** How a generated module imports a file of the support code. */
export function supportFile(name: string): string {
  return specifierOf(`support/mikro-orm/${name}`);
}

/** What the output depends on, beside the model. */
export interface OrmProfile {
  readonly database: Database;
  readonly major: 6 | 7;
  readonly options: TargetOptions;
  readonly setup: Setup;
}

/** Whether the safeguard was asked for, by its name or with all the others. */
export function isWanted(name: string, { options: { safeguards: choice } }: OrmProfile): boolean {
  return "only" in choice ? choice.only.includes(name) : !choice.allBut.includes(name);
}

/** With no version known it is 7, which a new install gets. */
export function ormProfile(database: Database, options: TargetOptions, setup = throughDriver): OrmProfile {
  const { version = "7" } = options;
  const major = Number(/^[v^~]?(\d+)/.exec(version)?.[1]);
  if (major === 6 || major === 7) return { database, major, options, setup };
  throw new TablewrightError(`MikroORM ${version} is not supported.`, {
    hint: `Install ${corePackage} 6.6 or 7, or set target: { name: "mikro-orm", version: "7" } in the config.`,
  });
}

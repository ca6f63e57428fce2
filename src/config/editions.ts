import type { Engine } from "../catalog/catalog.js";
import type { TargetName } from "../targets/registry.js";
import type { TimeZone } from "../targets/target.js";

export type Edition = 1 | 2;

/** The edition of a new folder. */
export const latestEdition: Edition = 2;

/** What an edition decides. Code asks for one of these values, never for the edition. */
export interface EditionDefaults {
  /** By target and engine. One that is not listed has UTC. */
  readonly timeZones: Readonly<Partial<Record<TargetName, Partial<Record<Engine, TimeZone>>>>>;
  readonly correctsOnImport: boolean;
  /** Whether `database-url.ts` is written, whatever the connection string. */
  readonly hasDatabaseUrlFile: boolean;
  /** Whether names are spelled as their script is typed, with `_` between the words of one that has no capitals. */
  readonly followsScripts: boolean;
  /** Whether the file of a TypeORM schema ends in `naming.fileSuffix`, as that of its class does. */
  readonly suffixesMappings: boolean;
}

export const editions: Readonly<Record<Edition, EditionDefaults>> = {
  1: {
    timeZones: { typeorm: { postgres: "local", mysql: "local", mssql: "local" } },
    correctsOnImport: true,
    hasDatabaseUrlFile: true,
    followsScripts: false,
    suffixesMappings: false,
  },
  2: {
    timeZones: {},
    correctsOnImport: false,
    hasDatabaseUrlFile: false,
    followsScripts: true,
    suffixesMappings: true,
  },
};

export function isEdition(value: unknown): value is Edition {
  return typeof value === "number" && value in editions;
}

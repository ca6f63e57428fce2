import type { Engine } from "../catalog/catalog.js";
import type { NamingRules } from "../normalize/names/name-style.js";
import type { TargetName } from "../targets/registry.js";
import type { TimeZone } from "../targets/target.js";

export type Edition = 1 | 2 | 3;

/** The edition of a new folder. */
export const latestEdition: Edition = 3;

/** What an edition decides. Code asks for one of these values, never for the edition. */
export interface EditionDefaults extends Required<NamingRules> {
  /** By target and engine. One that is not listed has UTC. */
  readonly timeZones: Readonly<Partial<Record<TargetName, Partial<Record<Engine, TimeZone>>>>>;
  readonly safeguards: "needed" | "all";
  /** Not among "all", since each refuses a write that the edition's first programs may mean. */
  readonly withheldSafeguards: Readonly<Partial<Record<TargetName, readonly string[]>>>;
  /** Whether the safeguards install themselves, under any data source. */
  readonly safeguardsInstallThemselves: boolean;
  /** Whether an entity is read-only if a write by its key may miss the row. */
  readonly protectsInexactKeys: boolean;
  /** Whether `database-url.ts` is written, whatever the connection string. */
  readonly hasDatabaseUrlFile: boolean;
  /** Whether the file of a TypeORM schema ends in `naming.fileSuffix`, as that of its class does. */
  readonly suffixesMappings: boolean;
  /** Whether the tables of migration tools and the schemas of platforms are left to their owners. */
  readonly leavesOutToolTables: boolean;
  /** Whether `relations.infer` also finds keys to a unique column, and a parent behind a prefix. */
  readonly infersWidely: boolean;
  /** Whether Sequelize's `validate()` refuses a label that the enum lacks. */
  readonly validatesEnums: boolean;
  /** Whether a new folder ends its relative imports as the project around it needs, and not always in `.js`. */
  readonly followsProjectImports: boolean;
}

const second: EditionDefaults = {
  timeZones: {},
  safeguards: "all",
  withheldSafeguards: {},
  safeguardsInstallThemselves: false,
  protectsInexactKeys: true,
  hasDatabaseUrlFile: false,
  followsScripts: true,
  inflectsNouns: true,
  splitsKeyWords: true,
  dropsRepeatedWords: true,
  namesLetteredKeys: true,
  protectsKeyColumns: true,
  suffixesMappings: true,
  leavesOutToolTables: true,
  infersWidely: true,
  validatesEnums: false,
  followsProjectImports: false,
};

export const editions: Readonly<Record<Edition, EditionDefaults>> = {
  1: {
    timeZones: { typeorm: { postgres: "local", mysql: "local", mssql: "local" } },
    safeguards: "all",
    withheldSafeguards: {
      typeorm: ["refuseKeyChanges", "refuseRoundedNumbers"],
      "mikro-orm": ["roundedJson", "untypedKeys", "separatorsInKeys", "bytesInTextKeys"],
      sequelize: ["refuseIgnoredKeys", "refuseRoundedNumbers", "keepDateTexts"],
    },
    safeguardsInstallThemselves: true,
    protectsInexactKeys: false,
    hasDatabaseUrlFile: true,
    followsScripts: false,
    inflectsNouns: false,
    splitsKeyWords: false,
    dropsRepeatedWords: false,
    namesLetteredKeys: false,
    protectsKeyColumns: false,
    suffixesMappings: false,
    leavesOutToolTables: false,
    infersWidely: false,
    validatesEnums: false,
    followsProjectImports: false,
  },
  2: second,
  3: { ...second, safeguards: "needed", validatesEnums: true, followsProjectImports: true },
};

export function isEdition(value: unknown): value is Edition {
  return typeof value === "number" && value in editions;
}

import { Imports, specifierOf } from "../../render/imports.js";
import type { SourceModule } from "../../render/source-module.js";
import type { ModuleBuilder } from "../shared/module-builder.js";

/** What generated code may call, by its file in `support/sequelize/`. */
const supportFiles = {
  "column-types": ["sqlType", "utcText", "isoText", "bitKeyType", "ignoreWrite"],
  "spatial-type": ["spatialType"],
  "time-types": ["timeType", "dateType", "findByStoredKey"],
  "postgres-types": [
    "sqlArray",
    "jsonText",
    "intervalText",
    "pointText",
    "circleText",
    "rangeText",
    "hstoreText",
    "inLocalTime",
    "readHstore",
  ],
  "read-times": ["readTimestampsAsUtc", "readTimestampsAsLocal", "readDatetimes"],
  "mysql-fields": ["readDecimalsAndSets"],
  "sqlite-values": ["readDates", "readBooleans", "readReals", "letterBoolean"],
  "sqlite-integers": ["readBigIntegers"],
  "mssql-values": ["sendNullsAsLiterals", "readSqlServerTimes"],
  "read-only": ["temporaryKey", "makeReadOnly"],
  "read-back": ["readBackDefaults"],
  counters: ["numberCreatedRows"],
  "skipped-rows": ["guardSkippedRows"],
  "trigger-inserts": ["returnKeys", "verifyKeys", "findRoutedRows", "insertRowByRow"],
  names: ["shortenAliases", "quoteColumns"],
  subclasses: ["mapSubclass"],
  "key-changes": ["refuseKeyChanges", "refuseIgnoredKeys"],
  "null-keys": ["refuseSharedNullKeys"],
  numbers: ["refuseRoundedNumbers"],
  collations: ["collateKeys"],
  "compare-keys": ["compareKeysInSql"],
  "nested-links": ["refuseNestedLinks"],
  "joined-rows": ["keepJoinedRowsApart"],
  "guard-association": ["guardAssociation"],
  "guard-includes": ["guardIncludes"],
} as const;

export type SupportName = (typeof supportFiles)[keyof typeof supportFiles][number];

export const supportExports: readonly SupportName[] = Object.values(supportFiles).flat();

/** The module through which the mappings import them. */
export const supportFile = "mapping-support";

/** Imports a function of the support code, and returns its name. */
export function support(name: SupportName, module: ModuleBuilder): string {
  return module.imports.value(name, specifierOf(supportFile));
}

/** The names that these modules import from the support code. */
export function usedSupport(modules: readonly SourceModule[]): Set<string> {
  const specifier = specifierOf(supportFile);
  const imports = modules.flatMap((module) => module.imports.filter(({ from }) => from === specifier));
  return new Set(imports.flatMap(({ names }) => names.map(({ name }) => name)));
}

/** `mapping-support.ts`, which re-exports the support files that these modules use, if they use any. */
export function supportModules(modules: readonly SourceModule[]): SourceModule[] {
  const used = usedSupport(modules);
  if (used.size === 0) return [];
  // The first release gave such columns a `sqlType`, which an edited mapping may still import.
  if (used.has("timeType") || used.has("inLocalTime")) used.add("sqlType");
  const exports = new Imports(specifierOf(supportFile));
  for (const [file, names] of Object.entries<readonly SupportName[]>(supportFiles)) {
    if (!names.some((name) => used.has(name))) continue;
    for (const name of names) exports.value(name, specifierOf(`support/sequelize/${file}`));
  }
  return [
    { fileName: supportFile, frame: "support", imports: [], statements: [{ exports: exports.list() }] },
  ];
}

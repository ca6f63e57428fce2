import type { Engine } from "../../catalog/catalog.js";
import { Imports, specifierOf } from "../../render/imports.js";
import type { SourceModule } from "../../render/source-module.js";
import type { ModuleBuilder } from "../shared/module-builder.js";

/** What generated code may call, by its file in `support/sequelize/`. */
const supportFiles = {
  // Converters, which use only public API.
  "column-types": ["sqlType"],
  "date-type": ["dateType"],
  "generated-columns": ["ignoreWrite"],
  "read-only": ["temporaryKey", "makeReadOnly"],
  "sql-defaults": ["clearSqlDefaults"],
  "separate-lists": ["keepSeparateRows"],
  "computed-attributes": ["readComputed"],
  "hidden-attributes": ["hideAttributes"],
  conflicts: ["followConflicts"],
  "postgres-timestamps": ["readTimestampsAsUtc"],
  "postgres-arrays": ["sqlArray", "jsonText"],
  "postgres-interval": ["intervalText"],
  "postgres-structures": ["pointText", "circleText", "rangeText", "inLocalTime"],
  "postgres-hstore": ["hstoreText", "readHstore"],
  "bit-key-type": ["bitKeyType"],
  "mysql-now": ["thisSecond"],
  "spatial-type": ["spatialType"],
  "sqlite-times": ["utcTime"],
  "iso-text": ["isoText"],
  // Safeguards, and the types that go with them.
  "time-types": ["timeType", "findByStoredKey"],
  "postgres-times": ["readTimestampsAsLocal", "keepTimeTexts"],
  "mysql-times": ["readDatetimes"],
  "mysql-fields": ["readDecimalsAndSets"],
  "sqlite-values": ["readDates", "readBooleans", "readReals", "letterBoolean"],
  "utc-text": ["utcText"],
  "sqlite-integers": ["readBigIntegers"],
  "mssql-values": ["sendNullsAsLiterals", "readSqlServerTimes"],
  "read-back": ["readBackDefaults"],
  counters: ["numberCreatedRows"],
  "skipped-rows": ["guardSkippedRows"],
  "trigger-inserts": ["returnKeys", "verifyKeys", "findRoutedRows", "insertRowByRow"],
  "long-aliases": ["shortenAliases"],
  "odd-columns": ["quoteColumns"],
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

type SupportFile = keyof typeof supportFiles;
export type SupportName = (typeof supportFiles)[SupportFile][number];

export const supportExports: readonly SupportName[] = Object.values(supportFiles).flat();

const fileOf = new Map(
  Object.entries(supportFiles).flatMap(([file, names]) =>
    names.map((name) => [name as string, file] as const),
  ),
);

/** The file of a function, as a path in `support/`. */
export function supportPath(name: SupportName): string {
  return `sequelize/${fileOf.get(name)}`;
}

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

/** Earlier releases exported each of these lists whole if any of it was used, so an edited mapping may import the rest. */
const formerFiles: readonly (readonly SupportName[])[] = [
  ["timeType", "dateType", "findByStoredKey"],
  [
    "sqlArray",
    "jsonText",
    "intervalText",
    "pointText",
    "circleText",
    "rangeText",
    "inLocalTime",
    "hstoreText",
    "readHstore",
  ],
  ["readTimestampsAsUtc", "readTimestampsAsLocal", "readDatetimes"],
  ["shortenAliases", "quoteColumns"],
  ["sqlType", "ignoreWrite", "utcText", "isoText", "bitKeyType"],
];

/** The used names, and those that came with them in earlier releases. */
export function withFormerExports(used: ReadonlySet<string>): Set<string> {
  const names = new Set(used);
  // The first release gave such columns a `sqlType`.
  if (used.has("timeType") || used.has("inLocalTime")) names.add("sqlType");
  return new Set([...names, ...formerFiles.filter((list) => list.some((name) => names.has(name))).flat()]);
}

/** `mapping-support.ts`, which re-exports the files of these names, if there are any. */
export function supportModules(used: ReadonlySet<string>, engine: Engine): SourceModule[] {
  if (used.size === 0) return [];
  const exports = new Imports(specifierOf(supportFile));
  for (const [file, names] of Object.entries<readonly SupportName[]>(supportFiles)) {
    const wanted = names.filter((name) => used.has(name));
    if (wanted.length === 0) continue;
    const isForeign = /^(postgres|mysql|sqlite|mssql)-/.test(file) && !file.startsWith(engine);
    const from = specifierOf(`support/sequelize/${isForeign ? "other-engines" : file}`);
    for (const name of isForeign ? wanted : names) exports.value(name, from);
  }
  return [
    { fileName: supportFile, frame: "support", imports: [], statements: [{ exports: exports.list() }] },
  ];
}

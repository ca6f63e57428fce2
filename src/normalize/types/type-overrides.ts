import type { Column, ColumnType } from "../../catalog/column.js";
import type { Warning } from "../../diagnostics/warning.js";
import type { TypeOverride } from "../../model/entity.js";
import { configError, doubtUnknownName, pathTo, unknownNameError } from "../config-error.js";
import { isIdentifier } from "../names/legal-names.js";
import type { TypeConfig } from "../options.js";
import type { EntryLookup } from "../settings/column-entries.js";
import type { MappedTable } from "../tables/mapped-table.js";
import type { TableIndex } from "../tables/table-index.js";

export type OverrideLookup = (table: MappedTable, column: Column) => TypeOverride | undefined;

// What people write for the types that PostgreSQL prints under another name.
const synonyms = new Map([
  ["bigint", ["int8"]],
  ["boolean", ["bool"]],
  ["character varying", ["varchar"]],
  ["character", ["char"]],
  ["double precision", ["float8"]],
  ["integer", ["int", "int4"]],
  ["numeric", ["decimal"]],
  ["real", ["float4"]],
  ["smallint", ["int2"]],
  ["time with time zone", ["timetz"]],
  ["time without time zone", ["time"]],
  ["timestamp with time zone", ["timestamptz"]],
  ["timestamp without time zone", ["timestamp"]],
]);

interface TypeKey {
  readonly key: string;
  /** It names the elements of an array, not the array. */
  readonly ofElements: boolean;
}

/** The keys of `types` that match, the most specific first. */
function typeKeys(type: ColumnType): TypeKey[] {
  const element = type.raw.replace(/(\[\])+$/, "");
  const isArray = type.dimensions !== undefined;
  const domains = type.domain ? [`${type.domain.schema}.${type.domain.name}`, type.domain.name] : [];
  const enums = type.enum ? [`${type.enum.schema}.${type.enum.name}`, type.enum.name] : [];
  const bases = [...enums, type.name, ...(synonyms.get(type.name) ?? [])];
  const keys = (names: readonly string[], ofElements: boolean): TypeKey[] =>
    names.map((name) => ({ key: name.toLowerCase(), ofElements }));
  return [
    ...keys([type.raw], false),
    // A domain may itself be the array.
    ...keys([...domains, element], element !== type.raw),
    ...keys(isArray ? bases.map((name) => `${name}[]`) : [], false),
    ...keys(bases, isArray),
  ];
}

function toOverride(config: TypeConfig, path: string): TypeOverride {
  if (typeof config === "string") return { type: config, imports: [] };
  const firstName = /[\p{ID_Start}_$][\p{ID_Continue}$]*/u.exec(
    config.type.replace(/^\s*(readonly|keyof)\s/, ""),
  );
  const names = [config.import ?? firstName?.[0] ?? ""].flat();
  const illegal = names.find((name) => !isIdentifier(name));
  if (illegal === undefined)
    return { type: config.type, imports: names.map((name) => ({ name, from: config.from })) };
  throw configError(
    path,
    `"${illegal}" cannot be imported.`,
    "Set import to the names that the module exports.",
  );
}

function arrayOf(override: TypeOverride, dimensions: number): TypeOverride {
  const element = /^[\w$.]+$/.test(override.type) ? override.type : `(${override.type})`;
  return { ...override, type: element + "[]".repeat(dimensions) };
}

function checkKeys(names: readonly string[], index: TableIndex, warnings: Warning[]): void {
  if (names.length === 0) return;
  const types = new Map<string, ColumnType>();
  for (const { table } of index.byId.values())
    for (const { type } of table.columns) types.set(type.raw, type);
  const known = new Set([...types.values()].flatMap(typeKeys).map(({ key }) => key));
  for (const name of names.filter((one) => !known.has(one.toLowerCase()))) {
    const unknown = {
      path: pathTo("types", name),
      problem: "no column has the type",
      name,
      known: [...known].sort(),
    };
    if (!index.isPartial) throw unknownNameError(unknown);
    warnings.push(doubtUnknownName(unknown));
  }
}

/** Finds the user's type for a column: that of its last entry, else the most specific entry of `types`. */
export function typeOverrides(
  types: Readonly<Record<string, TypeConfig>>,
  index: TableIndex,
  entriesOf: EntryLookup,
  warnings: Warning[],
): OverrideLookup {
  checkKeys(Object.keys(types), index, warnings);
  const byKey = new Map(
    Object.entries(types).map(([name, config]) => [
      name.toLowerCase(),
      toOverride(config, pathTo("types", name)),
    ]),
  );
  return (table, { name, type }) => {
    const own = entriesOf(table, name).findLast(({ settings }) => settings.type !== undefined);
    if (own?.settings.type) return toOverride(own.settings.type, pathTo(own.path, "type"));
    if (byKey.size === 0) return undefined;
    for (const { key, ofElements } of typeKeys(type)) {
      const override = byKey.get(key);
      if (override) return ofElements ? arrayOf(override, type.dimensions ?? 1) : override;
    }
    return undefined;
  };
}

import type { Catalog, Engine } from "../../catalog/catalog.js";
import type { Lookup, LookupSource } from "../../catalog/lookup.js";
import { mustGet } from "../../collections/maps.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import type { Property } from "../../model/entity.js";
import { configError, pathTo } from "../config-error.js";
import { configuredName } from "../names/claim.js";
import type { LookupConfig, TableConfig } from "../options.js";
import type { Reference } from "../relations/reference.js";
import {
  requireColumn,
  requireMappedColumn,
  uniqueKeyWithin,
  type MappedTable,
} from "../tables/mapped-table.js";
import { indexTables } from "../tables/table-index.js";
import { checkValues } from "./check-values.js";
import type { MappedEnum } from "./enum-uses.js";
import { typeFamily } from "./type-family.js";

/** What the ORM returns for a property, as a TypeScript type. */
export type ValueTypeOf = (property: Property) => string;

type ValueKind = "number" | "bigint" | "string";

export interface LookupEnums {
  readonly all: readonly MappedEnum[];
  /** The enum of the lookup table that the column points at. */
  readonly of: (table: MappedTable, column: string) => MappedEnum | undefined;
}

export interface LookupContext {
  readonly catalog: Catalog;
  readonly references: readonly Reference[];
  /** Whether the column has a type of another origin, which it keeps. */
  readonly isTyped: (table: MappedTable, column: string) => boolean;
  readonly valueTypeOf: ValueTypeOf | undefined;
}

function checkedSource(table: MappedTable, { value, label }: LookupConfig, engine: Engine): LookupSource {
  const path = (key: string): string => pathTo(table.path, "enum", key);
  const columns = {
    value: requireMappedColumn(table, value, path("value")),
    label: requireColumn(table, label, path("label")),
  };
  for (const [key, { name, type }] of Object.entries(columns)) {
    // A SQLite column of no declared type may be read as a number or as text.
    if (/^(integer|text|uuid|uniqueidentifier)$/.test(typeFamily(type)) || (key === "label" && !type.name))
      continue;
    throw configError(
      path(key),
      `${table.id}.${name} is of type ${type.raw || "any"}.`,
      "Name a column of integers, text or UUIDs.",
    );
  }
  if (columns.value.type.values ?? checkValues(table.table, engine).get(value))
    throw configError(path("value"), `${table.id}.${value} has an enum already.`, "Remove the entry.");
  if (!uniqueKeyWithin(table, [value]))
    throw configError(
      path("value"),
      `${table.id}.${value} is not unique.`,
      "Name the column that foreign keys point at.",
    );
  return { schema: table.table.schema, name: table.table.name, value, label };
}

/** The tables and columns whose rows the config asks for, in order of table. */
export function lookupSources(
  catalog: Catalog,
  configs: Readonly<Record<string, TableConfig>>,
): LookupSource[] {
  const wanted = Object.entries(configs).filter(([, config]) => config.enum);
  if (wanted.length === 0) return [];
  const { byId } = indexTables(catalog, Object.fromEntries(wanted), {}, []);
  return [...byId.values()].flatMap((table) =>
    table.config.enum ? checkedSource(table, table.config.enum, catalog.engine) : [],
  );
}

/** A `bigint` column is a string in one ORM, a bigint in another and a number in a third, and a member must equal it. */
function kindOf(table: MappedTable, name: string, valueTypeOf: ValueTypeOf | undefined): ValueKind {
  const column = mustGet(table.columns, name);
  const property = { name, column, primary: table.key.includes(name), joined: true, nullable: false };
  const returned = (["number", "bigint", "string"] as const).find((kind) =>
    valueTypeOf?.(property).startsWith(kind),
  );
  return returned ?? (typeFamily(column.type) === "integer" ? "number" : "string");
}

function rowsOf(table: MappedTable, source: LookupSource, { lookups = [] }: Catalog): Lookup["rows"] {
  const path = pathTo(table.path, "enum");
  const keys = ["schema", "name", "value", "label"] as const;
  const rows = lookups.find((lookup) => keys.every((key) => lookup[key] === source[key]))?.rows;
  if (!rows) {
    const problem = `the snapshot lacks the rows of ${table.id} (${source.value}, ${source.label}).`;
    throw configError(path, problem, "Save it again from the database, with this config.");
  }
  if (rows.length === 0)
    throw configError(
      path,
      `${table.id} has no rows.`,
      "Read a database that has them, or remove the entry.",
    );
  if (new Set(rows.map(({ value }) => value)).size === rows.length) return rows;
  throw configError(path, `a value of ${table.id}.${source.value} is there twice.`, "Name a unique column.");
}

function lookupEnum(table: MappedTable, config: LookupConfig, context: LookupContext): MappedEnum {
  const path = pathTo(table.path, "enum");
  const rows = rowsOf(table, checkedSource(table, config, context.catalog.engine), context.catalog);
  const kind = kindOf(table, config.value, context.valueTypeOf);
  const labelled = rows.map(({ value, label }) => {
    const fits =
      kind === "string" ||
      (/^-?\d+$/.test(value) && (kind === "bigint" || Number.isSafeInteger(Number(value))));
    if (fits) return { value: kind === "number" ? Number(value) : value, label: label.trim() || value };
    const problem = `${table.id}.${config.value} holds ${JSON.stringify(value)}, which is no whole ${kind} in JavaScript.`;
    throw configError(path, problem, "Remove the entry.");
  });
  return {
    source: { table, column: config.value },
    name: configuredName(config.name, path, "name"),
    values: labelled.map(({ value }) => String(value)),
    rows: labelled,
    isBigint: kind === "bigint",
    comment: table.table.comment,
  };
}

/** The enums of the lookup tables among `tables`, and the foreign key columns that have them as their type. */
export function lookupEnums(
  tables: readonly MappedTable[],
  context: LookupContext,
  warnings: Warning[],
): LookupEnums {
  const { references, isTyped, valueTypeOf } = context;
  const all: MappedEnum[] = [];
  const uses = new Map<MappedTable, Map<string, MappedEnum>>();
  for (const table of tables) {
    const config = table.config.enum;
    if (!config) continue;
    if (!table.selected) {
      const message = `Not applied: ${table.id} is left out of this run.`;
      warnings.push(warning("config-not-applied", pathTo(table.path, "enum"), message));
      continue;
    }
    const mapped = lookupEnum(table, config, context);
    const kind = kindOf(table, config.value, valueTypeOf);
    all.push(mapped);
    for (const { dependent, principal, columns, targetColumns, polymorphic } of references) {
      const column =
        principal === table && !polymorphic ? columns[targetColumns.indexOf(config.value)] : undefined;
      if (column === undefined || isTyped(dependent, column)) continue;
      const own = kindOf(dependent, column, valueTypeOf);
      if (own === kind) {
        uses.set(dependent, (uses.get(dependent) ?? new Map<string, MappedEnum>()).set(column, mapped));
      } else {
        const message = `The ORM reads it as a ${own}, and ${table.id}.${config.value} as a ${kind}, so it does not get that table's enum as its type.`;
        warnings.push(warning("column-passed-over", `${dependent.id}.${column}`, message));
      }
    }
  }
  return { all, of: (table, column) => uses.get(table)?.get(column) };
}

import type { Catalog, Engine } from "../../src/catalog/catalog.js";
import type { Column, ColumnType } from "../../src/catalog/column.js";
import type { Index, Table } from "../../src/catalog/table.js";
import { TablewrightError } from "../../src/diagnostics/tablewright-error.js";
import { readSource } from "../../src/introspect/read-source.js";
import type { Model } from "../../src/model/model.js";
import { normalize, type NormalizeOptions } from "../../src/normalize/normalize.js";
import type { ModelConfig } from "../../src/normalize/options.js";
import { createDatabase, type TestEngine } from "../support/databases.js";

export const reserved = { classes: ["Entity", "Index"], members: ["save"], files: ["index", "data-source"] };

const types: Record<string, ColumnType> = {
  int: { raw: "integer", name: "integer" },
  text: { raw: "text", name: "text" },
  jsonb: { raw: "jsonb", name: "jsonb" },
};

function qualified(name: string) {
  const [first, second] = name.split(".");
  return second === undefined ? { schema: "public", name } : { schema: first!, name: second };
}

function columnOf(spec: string | Column): Column {
  if (typeof spec !== "string") return spec;
  const [name, ...flags] = spec.split(" ");
  return {
    name: name!,
    type: types[flags.find((flag) => flag in types) ?? "int"]!,
    nullable: flags.includes("null"),
    ...(flags.includes("auto") && { identity: "by-default" }),
    ...(flags.includes("default") && { default: { kind: "expression", sql: "now()" } }),
  };
}

export const unique = (columns: string[], more: Partial<Index> = {}): Index => ({
  name: `ux_${columns.join("_")}`,
  unique: true,
  parts: columns.map((column) => ({ column })),
  ...more,
});

export const foreignKey = (columns: string[], target: string, targetColumns = ["id"]) => ({
  columns,
  target: qualified(target),
  targetColumns,
});

/**
 * A table from short column specs. After the name come any of `text`, `jsonb` (else an integer), `pk`,
 * `unique`, `null`, `auto`, `default`, and `>table` or `>table:column` for a foreign key.
 */
export function table(
  name: string,
  specs: (string | Column)[] = ["id pk"],
  more: Partial<Table> = {},
): Table {
  const parsed = specs.filter((spec) => typeof spec === "string").map((spec) => spec.split(" "));
  const flagged = (flag: string) =>
    parsed.filter((words) => words.includes(flag, 1)).map(([column]) => column!);
  const keys = parsed.flatMap(([column, ...flags]) =>
    flags
      .filter((flag) => flag.startsWith(">"))
      .map((flag) => flag.slice(1).split(":"))
      .map(([target, targetColumn = "id"]) => foreignKey([column!], target!, [targetColumn])),
  );
  return {
    ...qualified(name),
    kind: "table",
    columns: specs.map(columnOf),
    ...(flagged("pk").length > 0 && { primaryKey: { columns: flagged("pk") } }),
    checks: [],
    ...more,
    indexes: [...flagged("unique").map((column) => unique([column])), ...(more.indexes ?? [])],
    foreignKeys: [...keys, ...(more.foreignKeys ?? [])],
  };
}

export function catalogOf(tables: readonly Table[], engine: Engine = "postgres"): Catalog {
  const schemas = [...new Set(tables.map(({ schema }) => schema))];
  return {
    engine,
    product: "PostgreSQL",
    version: "15",
    defaultSchema: "public",
    schemas,
    tables,
    enums: [],
    warnings: [],
  };
}

type Source = Catalog | Table[];

export const run = (source: Source, config: ModelConfig = {}, more: Partial<NormalizeOptions> = {}) =>
  normalize(Array.isArray(source) ? catalogOf(source) : source, { config, reserved, ...more });

/** The message and hint with which a config is refused. */
export function refusal(source: Source, config: ModelConfig, more: Partial<NormalizeOptions> = {}) {
  try {
    const deferred = run(source, config, more).refusal;
    if (deferred) throw deferred;
  } catch (error) {
    if (error instanceof TablewrightError) return `${error.message} ${error.hint}`;
    throw error;
  }
  return "accepted";
}

export const entity = (model: Model, name: string) => model.entities.find((one) => one.name === name)!;

export const classes = ({ model }: { model: Model }) => model.entities.map(({ name }) => name);

export const properties = ({ model }: { model: Model }, name: string) =>
  entity(model, name).properties.map((property) => property.name);

/** Sorted lines such as `Car.driver many-to-one Driver`. */
export const navigations = ({ model }: { model: Model }) =>
  model.entities
    .flatMap((one) =>
      one.navigations.map(({ name, kind, target }) => `${one.name}.${name} ${kind} ${target}`),
    )
    .sort();

export const warned = ({ warnings }: ReturnType<typeof run>) =>
  warnings.map(({ code, object }) => `${code} ${object}`);

/** The catalog that a real engine gives for the script. */
export async function catalogFrom(engine: TestEngine, script: string) {
  const database = await createDatabase(engine, script);
  try {
    return await readSource(database.url, { timeoutSeconds: 120, cwd: process.cwd() });
  } finally {
    await database.drop();
  }
}

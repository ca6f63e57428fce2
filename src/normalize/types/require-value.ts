import type { Engine } from "../../catalog/catalog.js";
import { configError, unknownNameError } from "../config-error.js";
import { requireMappedColumn, type MappedTable } from "../tables/mapped-table.js";
import { checkValues } from "./check-values.js";
import { typeFamily } from "./type-family.js";

export interface ConfiguredValue {
  readonly column: string;
  readonly value: string | number;
  readonly path: string;
}

/** Refuses a constant from the config that its column could never hold. */
export function requireValue(
  table: MappedTable,
  { column, value, path }: ConfiguredValue,
  engine: Engine,
): void {
  const { type } = requireMappedColumn(table, column, path);
  const subject = `${table.id}.${column}`;
  const family = typeFamily(type);
  const wanted = family === "integer" ? "number" : "string";
  if ((family === "integer" || family === "text") && typeof value !== wanted) {
    const problem = `${subject} is of type ${type.raw}, but ${JSON.stringify(value)} is a ${typeof value}.`;
    throw configError(path, problem, `Write the value as a ${wanted}.`);
  }
  const known = type.values ?? checkValues(table.table, engine).get(column);
  if (known && !known.includes(String(value))) {
    throw unknownNameError({ path, problem: `${subject} cannot hold`, name: String(value), known });
  }
  if (typeof value === "string" && typeof type.length === "number" && [...value].length > type.length) {
    throw configError(
      path,
      `"${value}" is too long for ${subject} (${type.raw}).`,
      "Use a value that its rows hold.",
    );
  }
}

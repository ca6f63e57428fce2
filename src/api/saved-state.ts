import type { Database } from "../catalog/catalog.js";
import { tableId } from "../catalog/table-id.js";
import type { Table } from "../catalog/table.js";
import { groupBy } from "../collections/maps.js";
import { sortedBy } from "../collections/order.js";
import { readKeptNames, type KeptNames } from "../normalize/kept-names.js";
import type { JsonValue } from "../sync/manifest.js";

/** What a run remembers in the manifest besides its files. */
export interface SavedState {
  /** The names of the tables that it covered, by `schemaKey`. */
  readonly tables: ReadonlyMap<string, ReadonlySet<string>>;
  readonly names: KeptNames | undefined;
}

/** Empty where the schema is only the name of this copy of the database. */
export function schemaKey(database: Database, schema: string): string {
  return tableId(database, { schema, name: "" }) === "" ? "" : schema;
}

function fieldsOf(json: unknown): Record<string, unknown> {
  return typeof json === "object" && json !== null ? (json as Record<string, unknown>) : {};
}

export function readState(json: JsonValue | undefined): SavedState {
  const { tables, names } = fieldsOf(json);
  const lists = Object.entries(fieldsOf(tables)).map(
    ([schema, list]) => [schema, new Set(Object.keys(fieldsOf(list)))] as const,
  );
  return { tables: new Map(lists), names: names === undefined ? undefined : readKeptNames(names) };
}

/** Each table has a block of its own. In a list, a formatter and the last comma would make git's merges conflict. */
export function stateJson(database: Database, tables: readonly Table[], names: KeptNames): JsonValue {
  const bySchema = groupBy(tables, ({ schema }) => schemaKey(database, schema));
  const inOrder = sortedBy(bySchema, ([key]) => key).map(
    ([key, list]) => [key, Object.fromEntries(list.map(({ name }) => [name, { covered: true }]))] as const,
  );
  return { tables: Object.fromEntries(inOrder), names: names as unknown as JsonValue };
}

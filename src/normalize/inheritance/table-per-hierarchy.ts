import type { Engine } from "../../catalog/catalog.js";
import { isFilledByDatabase } from "../../catalog/column.js";
import { isSameSet } from "../../collections/sets.js";
import { configError, pathTo } from "../config-error.js";
import type { SubclassConfig, TablePerHierarchyConfig } from "../options.js";
import type { References } from "../relations/find-references.js";
import type { Reference } from "../relations/reference.js";
import { requireColumn, requireMappedColumn, type MappedTable } from "../tables/mapped-table.js";
import type { TableIndex } from "../tables/table-index.js";
import { requireValue } from "../types/require-value.js";
import type { MappedClass } from "./mapped-class.js";

export interface Hierarchy {
  readonly discriminator: string;
  readonly value: string | number | undefined;
  readonly subclasses: readonly MappedClass[];
  /** The subclass of each column that the root does not have. */
  readonly columnOwners: ReadonlyMap<string, MappedClass>;
  /** The subclass of each reference that points only at its rows. */
  readonly referenceTargets: ReadonlyMap<Reference, MappedClass>;
}

function checkValues(
  table: MappedTable,
  config: TablePerHierarchyConfig,
  path: string,
  engine: Engine,
): void {
  const values = Object.entries(config.subclasses).map(([name, { value }]) => ({
    value,
    path: pathTo(path, "subclasses", name, "value"),
  }));
  if (config.value !== undefined) values.push({ value: config.value, path: pathTo(path, "value") });
  const seen = new Set<string | number>();
  for (const { value, path: at } of values) {
    requireValue(table, { column: config.discriminator, value, path: at }, engine);
    if (seen.has(value))
      throw configError(at, `another class has the value "${value}".`, "Give each class its own.");
    seen.add(value);
  }
}

function checkOwnColumn(table: MappedTable, name: string, discriminator: string, path: string): void {
  const column = requireMappedColumn(table, name, path);
  const hint = "Leave it on the base class.";
  if (name === discriminator)
    throw configError(path, `${name} is the discriminator, which every class has.`, hint);
  if (table.key.includes(name))
    throw configError(path, `${name} is part of the key, which every class has.`, hint);
  if (isFilledByDatabase(column)) return;
  const problem = `${table.id}.${name} is NOT NULL with no default, so rows of the other classes could not be inserted.`;
  throw configError(path, problem, hint);
}

interface Context {
  readonly index: TableIndex;
  readonly references: References;
}

function referencesTo(
  table: MappedTable,
  subclass: SubclassConfig,
  path: string,
  context: Context,
): Reference[] {
  return (subclass.referencedBy ?? []).flatMap(({ table: name, columns }, position) => {
    const at = pathTo(path, "referencedBy", position);
    const dependent = context.index.named(name, pathTo(at, "table"));
    if (!dependent?.selected) return [];
    for (const column of columns) requireColumn(dependent, column, pathTo(at, "columns"));
    const found = context.references
      .from(dependent)
      .filter((reference) => reference.principal === table && isSameSet(reference.columns, columns));
    if (found.length > 0) return found;
    const problem = `${dependent.id} (${columns.join(", ")}) is not a foreign key to ${table.id}.`;
    throw configError(at, problem, "Correct the columns, or declare the key under relations.references.");
  });
}

function refuseSplitKeys(
  references: readonly Reference[],
  owners: ReadonlyMap<string, MappedClass>,
  path: string,
): void {
  for (const { columns } of references) {
    if (new Set(columns.flatMap((column) => owners.get(column) ?? [])).size <= 1) continue;
    const problem = `the foreign key on ${columns.join(", ")} is split between subclasses.`;
    throw configError(path, problem, "Give its columns to one subclass, or leave them on the base class.");
  }
}

export function tablePerHierarchy(
  table: MappedTable,
  config: TablePerHierarchyConfig,
  path: string,
  context: Context,
): Hierarchy {
  const { discriminator, value } = config;
  requireMappedColumn(table, discriminator, pathTo(path, "discriminator"));
  checkValues(table, config, path, context.index.database.engine);
  if (table.key.length === 0) {
    throw configError(
      path,
      `${table.id} has no key.`,
      `List the columns that identify a row in ${table.path}.key.`,
    );
  }
  const subclasses: MappedClass[] = [];
  const columnOwners = new Map<string, MappedClass>();
  const referenceTargets = new Map<Reference, MappedClass>();
  for (const [name, subclass] of Object.entries(config.subclasses)) {
    const at = pathTo(path, "subclasses", name);
    const mapped = { table, name: { name, path: at }, value: subclass.value };
    subclasses.push(mapped);
    for (const column of subclass.columns ?? []) {
      checkOwnColumn(table, column, discriminator, pathTo(at, "columns"));
      const other = columnOwners.get(column)?.name?.name;
      if (other !== undefined) {
        throw configError(
          pathTo(at, "columns"),
          `${column} already belongs to ${other}.`,
          "Leave a shared column on the base class.",
        );
      }
      columnOwners.set(column, mapped);
    }
    for (const reference of referencesTo(table, subclass, at, context)) {
      if (referenceTargets.has(reference)) {
        throw configError(
          pathTo(at, "referencedBy"),
          `${reference.id} already points at a subclass.`,
          "List it once.",
        );
      }
      referenceTargets.set(reference, mapped);
    }
  }
  refuseSplitKeys(context.references.from(table), columnOwners, path);
  return { discriminator, value, subclasses, columnOwners, referenceTargets };
}

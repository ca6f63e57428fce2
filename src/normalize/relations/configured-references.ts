import type { Engine } from "../../catalog/catalog.js";
import { configError, pathTo } from "../config-error.js";
import { configuredName } from "../names/claim.js";
import type { PolymorphicConfig, ReferenceConfig, RelationsConfig } from "../options.js";
import {
  requireDistinct,
  requireMappedColumn,
  uniqueKeyWithin,
  type MappedTable,
} from "../tables/mapped-table.js";
import type { TableIndex } from "../tables/table-index.js";
import { requireValue } from "../types/require-value.js";
import { areComparable } from "../types/type-family.js";
import { toReference, withConstants, type Reference, type ReferenceFacts, type Union } from "./reference.js";

export interface ConfiguredReferences {
  /** With the place in the config of each. Some may join tables that are not selected. */
  readonly paths: ReadonlyMap<Reference, string>;
  readonly unions: readonly Union[];
}

function checkPairs({ dependent, principal, columns, targetColumns }: ReferenceFacts, path: string): void {
  if (columns.length !== targetColumns.length) {
    throw configError(
      path,
      `(${columns.join(", ")}) cannot be paired with ${principal.id} (${targetColumns.join(", ")}).`,
      "Give one column for each target column, or fix the others with where.",
    );
  }
  for (const [position, name] of columns.entries()) {
    const column = requireMappedColumn(dependent, name, path);
    const target = requireMappedColumn(principal, targetColumns[position] ?? "", path);
    if (areComparable(column.type, target.type)) continue;
    throw configError(
      path,
      `${dependent.id}.${name} is of type ${column.type.raw}, but ${principal.id}.${target.name} is of type ${target.type.raw}.`,
      "Pair columns whose values can be compared.",
    );
  }
}

/** Refuses a reference that the catalog contradicts. */
function checkedReference(facts: ReferenceFacts, path: string, engine: Engine): Reference {
  const { dependent, principal } = facts;
  requireDistinct(facts.columns, path);
  for (const { on, column, value } of facts.constants ?? []) {
    requireValue(on === "dependent" ? dependent : principal, { column, value, path }, engine);
  }
  const keyHint = `If some columns identify its rows, list them in ${principal.path}.key.`;
  if (principal.uniqueKeys.length === 0)
    throw configError(path, `${principal.id} has no unique key to point at.`, keyHint);
  checkPairs(facts, path);
  const targets = withConstants(facts, "principal");
  if (!uniqueKeyWithin(principal, targets)) {
    const keys = principal.uniqueKeys.map((key) => `(${key.columns.join(", ")})`).join(" or ");
    throw configError(path, `${principal.id} (${targets.join(", ")}) is not unique.`, `Point at ${keys}.`);
  }
  const key = uniqueKeyWithin(dependent, withConstants(facts, "dependent"));
  if (key && facts.kind === "one-to-many") {
    const problem = `it cannot be one-to-many, because ${key.description} covers ${key.columns.join(", ")}.`;
    throw configError(pathTo(path, "kind"), problem, "Remove kind.");
  }
  return toReference(facts);
}

function wishes(
  config: Pick<ReferenceConfig, "kind" | "name" | "inverse">,
  path: string,
): Pick<ReferenceFacts, "origin" | "kind" | "name" | "inverse"> {
  return {
    origin: "config",
    kind: config.kind,
    name: configuredName(config.name, path, "name"),
    inverse: configuredName(config.inverse, path, "inverse"),
  };
}

function plainReference(index: TableIndex, config: ReferenceConfig, path: string): Reference | undefined {
  const dependent = index.named(config.table, pathTo(path, "table"));
  const principal = index.named(config.target, pathTo(path, "target"));
  if (!dependent || !principal) return undefined;
  const where = new Map(Object.entries(config.where ?? {}));
  const constants = [...where].map(([column, value]) => ({ on: "principal" as const, column, value }));
  const targetColumns = config.targetColumns ?? principal.key.filter((column) => !where.has(column));
  const facts = {
    dependent,
    principal,
    columns: config.columns,
    targetColumns,
    constants,
    ...wishes(config, path),
  };
  return checkedReference(facts, path, index.database.engine);
}

function checkOwnerValues({ typeColumn, owners }: PolymorphicConfig, path: string): void {
  const seen = new Set<string | number>();
  for (const [position, { value }] of owners.entries()) {
    const at = pathTo(path, "owners", position, "value");
    if (value === undefined) {
      if (typeColumn === undefined) continue;
      throw configError(at, "it is missing.", `Give the value that ${typeColumn} holds for this owner.`);
    }
    if (typeColumn === undefined)
      throw configError(at, "no column holds it.", "Set typeColumn, or remove the value.");
    if (seen.has(value))
      throw configError(at, `another owner has the value "${value}".`, "Give each owner its own.");
    seen.add(value);
  }
}

function ownerReferences(
  index: TableIndex,
  dependent: MappedTable,
  config: PolymorphicConfig,
  path: string,
): Map<Reference, string> {
  const { idColumn, typeColumn } = config;
  requireMappedColumn(dependent, idColumn, pathTo(path, "idColumn"));
  if (typeColumn !== undefined) requireMappedColumn(dependent, typeColumn, pathTo(path, "typeColumn"));
  checkOwnerValues(config, path);
  const paths = new Map<Reference, string>();
  for (const [position, owner] of config.owners.entries()) {
    const at = pathTo(path, "owners", position);
    const principal = index.named(owner.table, pathTo(at, "table"));
    if (!principal) continue;
    const { value } = owner;
    const constants =
      typeColumn === undefined || value === undefined
        ? []
        : [{ on: "dependent" as const, column: typeColumn, value }];
    const pairs = { columns: [idColumn], targetColumns: principal.key };
    const facts = { dependent, principal, constants, polymorphic: true, ...pairs, ...wishes(owner, at) };
    paths.set(checkedReference(facts, at, index.database.engine), at);
  }
  return paths;
}

/** The references that the config lists, and one for each owner of a polymorphic id. */
export function configuredReferences(index: TableIndex, relations: RelationsConfig): ConfiguredReferences {
  const paths = new Map<Reference, string>();
  const unions: Union[] = [];
  for (const [position, config] of (relations.references ?? []).entries()) {
    const path = pathTo("relations.references", position);
    const reference = plainReference(index, config, path);
    if (reference) paths.set(reference, path);
  }
  for (const [position, config] of (relations.polymorphic ?? []).entries()) {
    const path = pathTo("relations.polymorphic", position);
    const table = index.named(config.table, pathTo(path, "table"));
    if (!table) continue;
    const owners = ownerReferences(index, table, config, path);
    for (const [reference, at] of owners) paths.set(reference, at);
    const name = configuredName(config.name, path, "name");
    unions.push({
      table,
      over: "polymorphic",
      columns: [config.idColumn],
      references: [...owners.keys()],
      name,
    });
  }
  return { paths, unions };
}

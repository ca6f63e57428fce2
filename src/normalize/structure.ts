import type { Catalog, Engine } from "../catalog/catalog.js";
import { isFilledByDatabase, type Column } from "../catalog/column.js";
import { mustGet } from "../collections/maps.js";
import { warning, type Warning } from "../diagnostics/warning.js";
import { pathTo } from "./config-error.js";
import type { MappedClass } from "./inheritance/mapped-class.js";
import { findInheritance, type InheritancePlan } from "./inheritance/find-inheritance.js";
import { configuredName } from "./names/claim.js";
import type { ModelConfig } from "./options.js";
import type { UnmappedKey } from "./relations/declared-references.js";
import { findReferences, type References } from "./relations/find-references.js";
import { findLinkTables, requireEntity, type LinkTables } from "./relations/link-tables.js";
import { withConstants, type Reference, type Union } from "./relations/reference.js";
import { oneOfUnions } from "./relations/unions.js";
import { columnEntries } from "./settings/column-entries.js";
import { columnTraits, type ColumnTraits } from "./settings/column-traits.js";
import { isView, type MappedTable } from "./tables/mapped-table.js";
import { indexTables, type TableFilter, type TableIndex } from "./tables/table-index.js";
import { enumUses, type EnumUses } from "./types/enum-uses.js";
import { lookupEnums, type LookupEnums, type ValueTypeOf } from "./types/lookup-enums.js";
import { typeOverrides, type OverrideLookup } from "./types/type-overrides.js";

/** A column of the key whose value, as it was read, does not find its row again. A key in the config vouches for it. */
function inexactKeyColumn({ key, columns, config }: MappedTable, engine: Engine): Column | undefined {
  const isInexact = ({ type }: Column): boolean =>
    type.dimensions !== undefined ||
    /^jsonb?$/.test(type.name) ||
    (engine !== "sqlite" && type.name === (engine === "mysql" ? "float" : "real"));
  return config.key ? undefined : key.map((name) => mustGet(columns, name)).find(isInexact);
}

/** What limits the writing of a table that becomes an entity. */
function tableWarnings(table: MappedTable, engine: Engine, isReadOnly: boolean): Warning[] {
  if (isView(table.table)) return [];
  if (table.keySource === "none") {
    const message = `It has no primary key and no NOT NULL unique key, so its entity is read-only. If some columns identify a row, list them in ${table.path}.key.`;
    return [warning("no-key", table.id, message)];
  }
  const warnings: Warning[] = [];
  const inexact = inexactKeyColumn(table, engine);
  if (inexact) {
    const outcome = isReadOnly
      ? `its entity is read-only. To write it all the same, list the key in ${table.path}.key`
      : "an update or a removal may do nothing. Edition 2 makes such an entity read-only";
    const message = `A value of ${inexact.name} (${inexact.type.raw}) may not find its row again, so ${outcome}.`;
    warnings.push(warning("inexact-key", table.id, message));
  }
  if (table.keySource === "unique-key") {
    const message = `It has no primary key, so its unique key (${table.key.join(", ")}) identifies its rows.`;
    warnings.push(warning("no-primary-key", table.id, message));
  }
  for (const [name, config] of table.columnConfigs) {
    if (config !== false || isFilledByDatabase(mustGet(table.columns, name))) continue;
    const message =
      "It is left out, but is NOT NULL with no default, so inserts through the entity will fail.";
    warnings.push(warning("required-column-omitted", `${table.id}.${name}`, message));
  }
  return warnings;
}

/** All that the model will hold, before anything has a name. */
export interface Structure extends LinkTables, InheritancePlan {
  readonly index: TableIndex;
  /** The class of each table that has an entity, in order of table id. */
  readonly roots: ReadonlyMap<MappedTable, MappedClass>;
  /** Those classes and their subclasses. */
  readonly classes: readonly MappedClass[];
  /** Those that join two entities. */
  readonly references: readonly Reference[];
  readonly unmapped: readonly UnmappedKey[];
  readonly isJoined: References["isJoined"];
  readonly isReadOnly: (table: MappedTable) => boolean;
  readonly unions: readonly Union[];
  readonly enums: EnumUses;
  readonly lookups: LookupEnums;
  readonly overrideOf: OverrideLookup;
  /** By table, then by column name. */
  readonly traits: ReadonlyMap<MappedTable, ReadonlyMap<string, ColumnTraits>>;
}

export interface StructureOptions extends TableFilter {
  /** Whether `relations.infer` also finds keys to a unique column, and a parent behind a prefix. */
  readonly infersWidely?: boolean;
  /** Whether an entity is read-only if a write by its key may miss the row. */
  readonly protectsInexactKeys?: boolean;
  /** For the enums of lookup tables. Default: a number for an integer, and else a string. */
  readonly valueTypeOf?: ValueTypeOf;
}

export function findStructure(
  catalog: Catalog,
  config: ModelConfig,
  options: StructureOptions,
  warnings: Warning[],
): Structure {
  const index = indexTables(catalog, config.tables ?? {}, options, warnings);
  const selected = [...index.byId.values()].filter((table) => table.selected);
  const references = findReferences(index, config, warnings, options.infersWidely);
  const links = findLinkTables(selected, references, warnings);

  const hidden = new Set(links.manyToMany.filter((link) => !link.hasEntity).map((link) => link.table));
  for (const table of hidden) {
    const setting = (["name", "file", "columns", "navigations", "enum"] as const).find(
      (key) => table.config[key],
    );
    if (setting) requireEntity(table, hidden, pathTo(table.path, setting));
  }
  const oneOfs = oneOfUnions(index, config.relations?.oneOf ?? [], references);
  for (const { table } of oneOfs) requireEntity(table, hidden, "relations.oneOf");
  const inheritance = findInheritance(config.inheritance ?? [], { index, references, hidden });

  const tables = selected.filter((table) => !hidden.has(table));
  const isReadOnly = (table: MappedTable): boolean =>
    isView(table.table) ||
    table.key.length === 0 ||
    (options.protectsInexactKeys === true && inexactKeyColumn(table, catalog.engine) !== undefined);
  for (const table of tables) warnings.push(...tableWarnings(table, catalog.engine, isReadOnly(table)));
  const entriesOf = columnEntries(config.columns ?? {}, index, hidden, warnings);
  const overrideOf = typeOverrides(config.types ?? {}, index, entriesOf, warnings);
  const traits = tables.map((table) => {
    const discriminator = inheritance.hierarchies.get(table)?.discriminator;
    const use = { isReadOnly: isReadOnly(table), isJoined: references.isJoined, discriminator };
    return [table, columnTraits(table, use, entriesOf, warnings)] as const;
  });
  const enums = enumUses(catalog, tables, overrideOf);
  const isTyped = (table: MappedTable, column: string): boolean =>
    enums.get(table)?.has(column) === true ||
    overrideOf(table, mustGet(table.columns, column)) !== undefined ||
    inheritance.hierarchies.get(table)?.discriminator === column;
  const forLookups = { catalog, references: references.all, isTyped, valueTypeOf: options.valueTypeOf };
  const roots = tables.map((table) => ({
    table,
    name: configuredName(table.config.name, table.path, "name"),
  }));
  return {
    ...links,
    ...inheritance,
    index,
    roots: new Map(roots.map((mapped) => [mapped.table, mapped])),
    classes: [...roots, ...[...inheritance.hierarchies.values()].flatMap(({ subclasses }) => subclasses)],
    references: references.all.filter(({ dependent }) => !hidden.has(dependent)),
    unmapped: references.unmapped,
    isJoined: references.isJoined,
    isReadOnly,
    unions: [...oneOfs, ...references.polymorphic, ...inheritance.subtypes.values()],
    enums,
    lookups: lookupEnums([...index.byId.values()], forLookups, warnings),
    overrideOf,
    traits: new Map(traits),
  };
}

/** The class that has all these columns: the subclass that owns one of them, else the table's own. */
function classOfColumns(structure: Structure, table: MappedTable, columns: readonly string[]): MappedClass {
  const owners = structure.hierarchies.get(table)?.columnOwners;
  return (
    (owners && columns.map((column) => owners.get(column)).find(Boolean)) ?? mustGet(structure.roots, table)
  );
}

export function dependentClass(structure: Structure, reference: Reference): MappedClass {
  return classOfColumns(structure, reference.dependent, withConstants(reference, "dependent"));
}

export function principalClass(structure: Structure, reference: Reference): MappedClass {
  const { principal } = reference;
  const chosen = structure.hierarchies.get(principal)?.referenceTargets.get(reference);
  return chosen ?? classOfColumns(structure, principal, withConstants(reference, "principal"));
}

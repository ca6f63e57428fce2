import type { Column } from "../../catalog/column.js";
import { mustGet } from "../../collections/maps.js";
import { sortedBy } from "../../collections/order.js";
import type { Entity, Inheritance, Property } from "../../model/entity.js";
import type { Accessor, Navigation } from "../../model/navigation.js";
import type { MappedClass } from "../inheritance/mapped-class.js";
import { isNullable, isOmitted, type MappedTable } from "../tables/mapped-table.js";
import { className, propertyName, type NamedStructure } from "./named-structure.js";

function buildProperty(named: NamedStructure, table: MappedTable, column: Column): Property {
  const property = {
    name: propertyName(named, table, column.name),
    column,
    primary: table.key.includes(column.name),
    ...(named.isJoined(table, column.name) && { joined: true }),
    nullable: isNullable(table, column.name),
    ...named.traits.get(table)?.get(column.name),
  };
  const typeOverride = named.overrideOf(table, column);
  if (typeOverride) return { ...property, typeOverride };
  const lookup = named.lookups.of(table, column.name);
  if (lookup) return { ...property, lookupEnum: mustGet(named.types.names, lookup) };
  const mappedEnum = named.enums.get(table)?.get(column.name);
  return mappedEnum ? { ...property, enum: mustGet(named.types.names, mappedEnum) } : property;
}

function inheritanceOf(named: NamedStructure, mapped: MappedClass): Inheritance | undefined {
  const { table } = mapped;
  const rootName = (of: MappedTable): string => className(named, mustGet(named.roots, of));
  const hierarchy = named.hierarchies.get(table);
  if (hierarchy) {
    const strategy = "table-per-hierarchy";
    const discriminator = propertyName(named, table, hierarchy.discriminator);
    if (mapped.value !== undefined)
      return { strategy, parent: rootName(table), children: [], discriminator, value: mapped.value };
    const children = hierarchy.subclasses.map((subclass) => className(named, subclass));
    return {
      strategy,
      children,
      discriminator,
      ...(hierarchy.value !== undefined && { value: hierarchy.value }),
    };
  }
  const base = named.bases.get(table)?.principal;
  const subtypes = named.subtypes.get(table)?.references;
  if (!base && !subtypes) return undefined;
  const children = (subtypes ?? []).map(({ dependent }) => rootName(dependent));
  return { strategy: "table-per-type", ...(base && { parent: rootName(base) }), children };
}

/** The navigations that hold a foreign key come first, then the single ones, then the collections. */
function inReadingOrder(navigations: readonly Navigation[]): Navigation[] {
  const place = (navigation: Navigation): number => {
    if (navigation.kind === "many-to-many") return 3;
    if (navigation.kind === "one-to-many") return 2;
    return navigation.owner ? 0 : 1;
  };
  return sortedBy(navigations, ({ name }) => name).sort((left, right) => place(left) - place(right));
}

export function buildEntity(
  named: NamedStructure,
  mapped: MappedClass,
  navigations: readonly Navigation[],
  accessors: readonly Accessor[],
): Entity {
  const { table } = mapped;
  const owners = named.hierarchies.get(table)?.columnOwners;
  const root = mustGet(named.roots, table);
  const columns = table.table.columns.filter(
    ({ name }) => !isOmitted(table, name) && (owners?.get(name) ?? root) === mapped,
  );
  const inheritance = inheritanceOf(named, mapped);
  return {
    tableId: table.id,
    name: className(named, mapped),
    fileName: mustGet(named.types.fileNames, mapped),
    table: table.table,
    key: table.key.map((column) => propertyName(named, table, column)),
    keySource: table.keySource,
    readOnly: named.isReadOnly(table),
    ...(table.external && { external: true }),
    properties: columns.map((column) => buildProperty(named, table, column)),
    navigations: inReadingOrder(navigations),
    accessors: sortedBy(accessors, ({ name }) => name),
    ...(inheritance && { inheritance }),
  };
}

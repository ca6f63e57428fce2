import { mustGet } from "../../collections/maps.js";
import type { BaseClass, Entity, Property } from "../../model/entity.js";
import { configError, pathTo } from "../config-error.js";
import type { MappedClass } from "../inheritance/mapped-class.js";
import type { MappedBaseClass } from "../inheritance/find-inheritance.js";
import type { NamedStructure } from "./named-structure.js";

/** What must agree for one declaration to serve several tables. Each serial column has its own sequence. */
export function traitsOf({
  name,
  column,
  primary,
  joined,
  nullable,
  typeOverride,
  enum: enumName,
  lookupEnum,
  role,
  hidden,
  options,
}: Property): Record<string, unknown> {
  // A `tinyint(1)` is a number where it is joined, and else a boolean.
  const isJoinedFlag = column.type.raw.startsWith("tinyint(1)") && joined === true;
  return {
    type: [column.type.raw, column.collation, column.charset, typeOverride, isJoinedFlag],
    nullability: nullable,
    default: [column.identity ?? column.default, column.generated, column.onUpdate],
    "part in the key": primary,
    enum: enumName ?? lookupEnum,
    "role, hiding or options": [role, hidden, options],
    "property name": name,
  };
}

/** The first trait in which two properties differ. */
function differenceBetween(left: Property, right: Property): string | undefined {
  const other = traitsOf(right);
  return Object.entries(traitsOf(left)).find(
    ([trait, value]) => JSON.stringify(value) !== JSON.stringify(other[trait]),
  )?.[0];
}

function sharedProperties({ config, path }: MappedBaseClass, entities: readonly Entity[]): Property[] {
  const byColumn = entities.map(({ tableId, properties }) => ({
    tableId,
    properties: new Map(properties.map((property) => [property.column.name, property])),
  }));
  function mismatch(column: string): string | undefined {
    const first = byColumn[0]?.properties.get(column);
    for (const { tableId, properties } of byColumn) {
      const own = properties.get(column);
      if (!first || !own) return `${tableId}.${column} belongs to a subclass.`;
      const trait = differenceBetween(first, own);
      if (trait) return `${column} differs in its ${trait} between ${byColumn[0]?.tableId} and ${tableId}.`;
    }
    return undefined;
  }

  const problem = config.columns?.map(mismatch).find(Boolean);
  if (problem)
    throw configError(pathTo(path, "columns"), problem, "List only columns that the tables have alike.");
  const shared = (entities[0]?.properties ?? []).filter(
    ({ column }) => config.columns?.includes(column.name) ?? mismatch(column.name) === undefined,
  );
  if (shared.length > 0) return shared;
  throw configError(
    pathTo(path, "tables"),
    "the tables have no column alike.",
    "List tables that share columns.",
  );
}

/** Builds the abstract classes, and marks what each of their entities inherits. */
export function withBaseClasses(
  named: NamedStructure,
  plain: ReadonlyMap<MappedClass, Entity>,
): { entities: Entity[]; baseClasses: BaseClass[] } {
  const entities = new Map(plain);
  const baseClasses = named.baseClasses.map((mapped) => {
    const name = mustGet(named.types.names, mapped);
    const heirs = mapped.tables.map((table) => mustGet(named.roots, table));
    const properties = sharedProperties(
      mapped,
      heirs.map((heir) => mustGet(plain, heir)),
    );
    const shared = new Set(properties.map((property) => property.name));
    for (const heir of heirs) {
      const entity = mustGet(plain, heir);
      const marked = entity.properties.map((own) =>
        shared.has(own.name) ? { ...own, inherited: true } : own,
      );
      entities.set(heir, { ...entity, properties: marked, baseClass: name });
    }
    const fileName = mustGet(named.types.fileNames, mapped);
    return { name, fileName, properties, entities: heirs.map((heir) => mustGet(plain, heir).name) };
  });
  return { entities: [...entities.values()], baseClasses };
}

import { configError, pathTo } from "../config-error.js";
import type { BaseClassConfig, InheritanceConfig } from "../options.js";
import type { References } from "../relations/find-references.js";
import { requireEntity } from "../relations/link-tables.js";
import type { Reference, Union } from "../relations/reference.js";
import { requireMappedColumn, type MappedTable } from "../tables/mapped-table.js";
import type { TableIndex } from "../tables/table-index.js";
import { tablePerHierarchy, type Hierarchy } from "./table-per-hierarchy.js";
import { basesOf, tablePerType } from "./table-per-type.js";

export interface MappedBaseClass {
  readonly config: BaseClassConfig;
  readonly path: string;
  readonly tables: readonly MappedTable[];
}

export interface InheritancePlan {
  readonly hierarchies: ReadonlyMap<MappedTable, Hierarchy>;
  /** Table per type: the subtypes of each base, and the reference from each subtype to its base. */
  readonly subtypes: ReadonlyMap<MappedTable, Union>;
  readonly bases: ReadonlyMap<MappedTable, Reference>;
  readonly baseClasses: readonly MappedBaseClass[];
}

interface Context {
  readonly index: TableIndex;
  readonly references: References;
  /** Link tables that have no entity. */
  readonly hidden: ReadonlySet<MappedTable>;
}

function entityTable(name: string, path: string, { index, hidden }: Context): MappedTable | undefined {
  const table = index.named(name, path);
  if (!table?.selected) return undefined;
  requireEntity(table, hidden, path);
  return table;
}

function mapBaseClass(config: BaseClassConfig, path: string, context: Context): MappedBaseClass {
  const tables = config.tables.flatMap(
    (name, position) => entityTable(name, pathTo(path, "tables", position), context) ?? [],
  );
  for (const table of tables) {
    for (const column of config.columns ?? []) requireMappedColumn(table, column, pathTo(path, "columns"));
  }
  return { config, path, tables };
}

/** A class extends one class at most. */
function refuseSecondParents({ bases, baseClasses }: InheritancePlan): void {
  const parents = new Map([...bases].map(([table, { principal }]) => [table, principal.id]));
  for (const { config, path, tables } of baseClasses) {
    for (const table of tables) {
      const parent = parents.get(table);
      if (parent !== undefined) {
        throw configError(
          pathTo(path, "tables"),
          `${table.id} already inherits from ${parent}.`,
          "A class has one base: list the table once.",
        );
      }
      parents.set(table, config.name);
    }
  }
}

export function findInheritance(configs: readonly InheritanceConfig[], context: Context): InheritancePlan {
  const hierarchies = new Map<MappedTable, Hierarchy>();
  const levels = new Map<Union, string>();
  const baseClasses: MappedBaseClass[] = [];
  const roots = new Map<MappedTable, string>();
  const mixed = (table: MappedTable, path: string): Error =>
    configError(
      path,
      `${table.id} is already the table of ${roots.get(table)}.`,
      "Give a table one entry and one strategy.",
    );

  for (const [position, config] of configs.entries()) {
    const path = pathTo("inheritance", position);
    if (config.strategy === "table-per-concrete-class") {
      baseClasses.push(mapBaseClass(config, path, context));
      continue;
    }
    const table = entityTable(config.table, pathTo(path, "table"), context);
    if (!table) continue;
    if (roots.has(table)) throw mixed(table, path);
    roots.set(table, path);
    if (config.strategy === "table-per-type") levels.set(tablePerType(table, config, path, context), path);
    else hierarchies.set(table, tablePerHierarchy(table, config, path, context));
  }
  for (const [{ references }, path] of levels) {
    const both = references.find(({ dependent }) => hierarchies.has(dependent));
    if (both) throw mixed(both.dependent, path);
  }

  const plan = {
    hierarchies,
    subtypes: new Map(
      [...levels.keys()].filter((level) => level.references.length > 0).map((level) => [level.table, level]),
    ),
    bases: basesOf(levels),
    baseClasses: baseClasses.filter(({ tables }) => tables.length > 0),
  };
  refuseSecondParents(plan);
  return plan;
}

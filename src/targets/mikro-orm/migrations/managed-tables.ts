import { tableId } from "../../../catalog/table-id.js";
import { groupBy } from "../../../collections/maps.js";
import { warning, type Warning } from "../../../diagnostics/warning.js";
import type { Entity } from "../../../model/entity.js";
import type { Model } from "../../../model/model.js";
import { ModuleBuilder } from "../../shared/module-builder.js";
import type { LeftAlone } from "../../target.js";
import { describeConstraints } from "../describe/constraints.js";
import type { EntityMapping } from "../describe/member.js";
import type { Plan } from "../plan/plan.js";
import { isView, scopeOf, unmanagedEngines } from "./scope.js";

export interface ManagedTables {
  /** The tables that MikroORM's schema diff may look at, by the bare name that it knows them by. */
  readonly names: readonly string[];
  readonly warnings: readonly Warning[];
  readonly leftAlone: LeftAlone;
}

const leftAlone = "mikro-orm-table-left-alone";

/** MikroORM compares an index that it is given as SQL by its name alone. */
function indexesByName(root: Entity, plan: Plan): string[] {
  const { indexes, uniques } = describeConstraints(root, new Map(), plan);
  return [...indexes, ...uniques].filter(({ expression }) => expression).map(({ name }) => String(name));
}

/** The columns of which the mapping tells the diff to overlook the type or the default. */
function overlookedColumns(root: Entity, mappings: readonly EntityMapping[], plan: Plan): string[] {
  const module = new ModuleBuilder(plan.index, root.fileName);
  const members = mappings.flatMap((mapping) => mapping.members);
  return members
    .filter((member) => member.options(module)["ignoreSchemaChanges"])
    .map(({ name, property }) => property?.column.name ?? name);
}

/** `ignoreSchema` takes no pattern, so it cannot cover the next tenant. */
function ignoredSchemasWarning(plan: Plan): Warning[] {
  const [first, ...others] = scopeOf(plan).ignoredSchemas;
  if (first === undefined) return [];
  const schemas =
    others.length === 0 ? "this schema, which has" : `this schema and ${others.length} more, which have`;
  const message =
    `Migrations ignore ${schemas} tables named like managed ones. Generate again whenever another such schema ` +
    "is added: until then a migration would drop the foreign keys among those tables, and schema:update the tables too.";
  return [warning("mikro-orm-schema-ignored", first, message)];
}

/** `model` is the whole one, which still has every link table. */
export function managedTables(model: Model, mappings: readonly EntityMapping[], plan: Plan): ManagedTables {
  const { database } = model;
  const roots = plan.index.roots();
  const links = new Map(
    model.entities
      .flatMap(({ navigations }) => navigations)
      .flatMap((one) => (one.kind === "many-to-many" && one.linkEntity === undefined ? one.linkTable : []))
      .map((table) => [tableId(database, table), table]),
  );
  const tables = roots.filter(({ table }) => !isView(table));
  const cause = unmanagedEngines.get(database.engine);
  if (cause) {
    const message = `${cause}. With ormOptions in the config, migrations leave each table alone until you add it to managedTables.`;
    const counts = { tables: tables.length + links.size, columns: 0, indexes: 0 };
    return { names: [], warnings: [warning(leftAlone, database.defaultSchema, message)], leftAlone: counts };
  }
  const { managed, obstacles } = scopeOf(plan);
  const byTable = groupBy(mappings, ({ entity }) => entity.tableId);
  const parts = [...managed].map((root) => ({
    root,
    columns: overlookedColumns(root, byTable.get(root.tableId) ?? [], plan),
    indexes: indexesByName(root, plan),
  }));
  const warnings = [
    ...[...obstacles].map(([root, obstacle]) =>
      warning(
        leftAlone,
        root.tableId,
        `With ormOptions in the config, migrations leave it alone, because MikroORM cannot describe ${obstacle}.`,
      ),
    ),
    ...ignoredSchemasWarning(plan),
    ...[...links.keys()].map((id) =>
      warning(
        "mikro-orm-link-table-left-alone",
        id,
        "With ormOptions in the config, migrations leave it alone, because MikroORM would reshape a link table that has no entity.",
      ),
    ),
    ...parts.flatMap(({ root, columns, indexes }) => {
      const limits = [
        columns.length > 0 && `overlook the type or default of ${columns.join(", ")}`,
        indexes.length > 0 && `compare only the names of the indexes ${indexes.join(", ")}`,
      ].filter(Boolean);
      return limits.length === 0
        ? []
        : warning("mikro-orm-partly-compared", root.tableId, `Migrations ${limits.join(", and ")}.`);
    }),
  ];
  return {
    names: [...new Set([...managed].map(({ table }) => table.name))].sort(),
    warnings,
    leftAlone: {
      tables: tables.length - managed.size + links.size,
      columns: parts.flatMap(({ columns }) => columns).length,
      indexes: parts.flatMap(({ indexes }) => indexes).length,
    },
  };
}

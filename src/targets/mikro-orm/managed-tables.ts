import type { Table } from "../../catalog/table.js";
import { tableId } from "../../catalog/table-id.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import type { Entity } from "../../model/entity.js";
import type { Model } from "../../model/model.js";
import { obstacleOf } from "./obstacles.js";
import type { Plan } from "./plan/plan.js";

export interface ManagedTables {
  /** The tables that MikroORM's schema diff may look at, by the bare name that it knows them by. */
  readonly names: readonly string[];
  readonly warnings: readonly Warning[];
}

const leftAlone = "mikro-orm-table-left-alone";

const unmanagedEngines = new Map([
  ["sqlite", "MikroORM misreads SQLite tables that it did not create, and would rebuild them"],
  ["mssql", "The mapping is not known to match what MikroORM reads from SQL Server"],
]);

function isView({ kind }: Table): boolean {
  return kind.endsWith("view");
}

/** MikroORM drops each enum type of a schema that no column of a managed table has. */
function enumWarnings(managed: readonly Entity[], tables: readonly Table[], { database }: Model): Warning[] {
  const typesOf = (list: readonly Table[]): Set<string> =>
    new Set(
      list.flatMap(({ columns }) =>
        columns.flatMap(({ type }) => (type.enum ? tableId(database, type.enum) : [])),
      ),
    );
  const known = typesOf(managed.map(({ table }) => table));
  const message =
    "Only tables that migrations leave alone have this type, so MikroORM proposes to drop it. Remove that statement.";
  return [...typesOf(tables)]
    .filter((id) => !known.has(id))
    .map((id) => warning("mikro-orm-unmanaged-enum", id, message));
}

/** `model` is the whole one, which still has every link table. */
export function managedTables(model: Model, plan: Plan, excluded: readonly string[]): ManagedTables {
  const { engine, defaultSchema } = model.database;
  const cause = unmanagedEngines.get(engine);
  if (cause) {
    const message = `${cause}. Migrations leave each table alone until you add it to managedTables.`;
    return { names: [], warnings: [warning(leftAlone, defaultSchema, message)] };
  }
  const roots = plan.index.model.entities.filter((entity) => !plan.index.tableParent(entity));
  const obstacles = new Map(
    roots.map((root) => [root, isView(root.table) ? "a view" : obstacleOf(root, plan)]),
  );
  const links = model.entities
    .flatMap(({ navigations }) => navigations)
    .flatMap((one) => (one.kind === "many-to-many" && one.linkEntity === undefined ? one.linkTable : []));
  const unmanaged = [...links, ...roots.filter((root) => obstacles.get(root)).map(({ table }) => table)];
  const skipped = new Set([...excluded, ...unmanaged.map(({ name }) => name)]);
  const managed = roots.filter(({ table }) => !skipped.has(table.name));
  const warnings = roots
    .filter(({ table }) => skipped.has(table.name) && !isView(table))
    .map((root) => {
      const obstacle = obstacles.get(root) ?? "a table of the same name in another schema";
      return warning(
        leftAlone,
        root.tableId,
        `Migrations leave it alone, because MikroORM cannot describe ${obstacle}.`,
      );
    });
  return {
    names: [...new Set(managed.map(({ table }) => table.name))].sort(),
    warnings: [...warnings, ...enumWarnings(managed, [...roots.map(({ table }) => table), ...links], model)],
  };
}

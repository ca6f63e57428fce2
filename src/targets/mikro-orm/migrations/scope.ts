import type { QualifiedName, Table } from "../../../catalog/table.js";
import { tableId } from "../../../catalog/table-id.js";
import type { Entity } from "../../../model/entity.js";
import { obstacleOf } from "../obstacles.js";
import type { Plan } from "../plan/plan.js";

/** What MikroORM's schema diff is shown of the database. */
export interface Scope {
  /** The root entities whose tables it compares. */
  readonly managed: ReadonlySet<Entity>;
  /** Of each other root, what MikroORM cannot describe. Views and the tables of a platform have no entry. */
  readonly obstacles: ReadonlyMap<Entity, string>;
  /** Schemas that have no managed table, but one of the same name, which would be dropped. */
  readonly ignoredSchemas: readonly string[];
  /** Entities that are not managed though their table has the name of one that is, as `schema.table`. */
  readonly skippedNamesakes: readonly string[];
}

export const unmanagedEngines = new Map([
  ["sqlite", "MikroORM misreads SQLite tables that it did not create, and would rebuild them"],
  ["mssql", "The mapping is not known to match what MikroORM reads from SQL Server"],
]);

export function isView({ kind }: Table): boolean {
  return kind.endsWith("view");
}

function findScope(plan: Plan): Scope {
  const { database, options } = plan.orm;
  const { engine, defaultSchema } = database;
  const roots = plan.index.roots();
  const tables = roots.filter(({ table, external }) => !isView(table) && !external);
  if (unmanagedEngines.has(engine)) {
    return { managed: new Set(), obstacles: new Map(), ignoredSchemas: [], skippedNamesakes: [] };
  }
  const obstacles = new Map<Entity, string>();
  for (const root of tables) {
    const obstacle = obstacleOf(root, plan);
    if (obstacle) obstacles.set(root, obstacle);
  }
  const described = tables.filter((root) => !obstacles.has(root));
  const ids = new Set(described.map((root) => root.tableId));
  const names = new Set(described.map(({ table }) => table.name));

  // MikroORM tries `skipTables` against the bare names in the database, and so finds these as well.
  const isNamesake = (table: QualifiedName): boolean =>
    names.has(table.name) && !ids.has(tableId(database, table));
  const namesakes = [
    ...(options.knownTables ?? []).filter(({ schema }) => engine === "postgres" || schema === defaultSchema),
    // An entity in the default schema has no longer name by which to skip it.
    ...roots.map(({ table }) => table).filter(({ schema }) => schema === defaultSchema),
  ].filter(isNamesake);

  // MikroORM 6 must be able to find its own table of migrations.
  const needed = new Set([defaultSchema, "public", ...described.map(({ table }) => table.schema)]);
  const ignored = new Set(namesakes.map(({ schema }) => schema).filter((schema) => !needed.has(schema)));
  const clashes = new Map(namesakes.filter(({ schema }) => needed.has(schema)).map((one) => [one.name, one]));
  for (const root of described) {
    const clash = clashes.get(root.table.name);
    if (clash) obstacles.set(root, `it apart from ${tableId(database, clash)}, a table of the same name`);
  }
  const skipped = roots.map(({ table }) => table).filter((one) => isNamesake(one) && !clashes.has(one.name));
  return {
    managed: new Set(described.filter((root) => !obstacles.has(root))),
    obstacles,
    ignoredSchemas: [...ignored].sort(),
    skippedNamesakes: skipped.map(({ schema, name }) => `${schema}.${name}`).sort(),
  };
}

const scopes = new WeakMap<Plan, Scope>();

export function scopeOf(plan: Plan): Scope {
  const scope = scopes.get(plan) ?? findScope(plan);
  scopes.set(plan, scope);
  return scope;
}

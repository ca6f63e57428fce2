import type { Column } from "../../../catalog/column.js";
import type { QualifiedName } from "../../../catalog/table.js";
import { tableId } from "../../../catalog/table-id.js";
import type { Entity } from "../../../model/entity.js";
import type { Plan } from "../plan/plan.js";
import { scopeOf } from "./scope.js";

function enumsOf({ table }: Entity): QualifiedName[] {
  return table.columns.flatMap(({ type }) => type.enum ?? []);
}

/** The mapping names no enum type for the column of a relation, nor for an array that it takes as text. */
function declaredEnumsOf({ table }: Entity): QualifiedName[] {
  const inRelations = new Set(table.foreignKeys.flatMap(({ columns }) => columns));
  const isNamed = ({ name, type: { dimensions, domain } }: Column): boolean =>
    !inRelations.has(name) && (dimensions === undefined || (dimensions === 1 && !domain));
  return table.columns.filter(isNamed).flatMap(({ type }) => type.enum ?? []);
}

/** By entity, an enum type that MikroORM would drop. One that no entity has is counted with the first. */
function findLostEnums(plan: Plan): Map<Entity, string> {
  const { database, options } = plan.orm;
  const { knownEnums = [], knownTables = [] } = options;
  const idOf = (type: QualifiedName): string => tableId(database, type);
  const managed = [...scopeOf(plan).managed];
  const declared = managed.flatMap(declaredEnumsOf);
  const kept = new Set(declared.map(idOf));
  // It reads the enums of each schema in which it manages something, and drops those that it has no column for.
  const schemas = new Set([...managed.map(({ table }) => table), ...declared].map(({ schema }) => schema));
  if (schemas.size === 0) schemas.add(database.defaultSchema);
  const lost = new Set(
    knownEnums
      .filter(({ schema }) => schemas.has(schema))
      .map(idOf)
      .filter((id) => !kept.has(id)),
  );

  const roots = plan.index.roots();
  const reasons = new Map<Entity, string>();
  for (const root of roots) {
    const own = enumsOf(root)
      .map(idOf)
      .find((id) => lost.has(id));
    if (own) reasons.set(root, `a migration would drop the enum type ${own}`);
  }
  const [first] = roots;
  const [unused] = lost;
  // Of a schema that was not read, only the enum types that the tables use are known.
  const unread = [...schemas].find((schema) => !knownTables.some((table) => table.schema === schema));
  if (first && reasons.size === 0) {
    if (unused) reasons.set(first, `a migration would drop the enum type ${unused}, which no entity has`);
    else if (unread && declared.length > 0)
      reasons.set(first, `a migration would drop any other enum type of ${unread}`);
  }
  return reasons;
}

const lostEnums = new WeakMap<Plan, Map<Entity, string>>();

/** Why the entity needs `keptEnums`, if it does. */
export function losesEnums(entity: Entity, plan: Plan): string | undefined {
  if (plan.orm.database.engine !== "postgres") return undefined;
  const reasons = lostEnums.get(plan) ?? findLostEnums(plan);
  lostEnums.set(plan, reasons);
  return reasons.get(entity);
}

/** Why the entity needs `checkTexts`, if it does. */
export function remakesChecks(entity: Entity, plan: Plan): string | undefined {
  const isGarbled = entity.table.checks.some(({ expression }) => /['\P{ASCII}]/u.test(expression));
  return plan.orm.database.product === "MySQL" && isGarbled && scopeOf(plan).managed.has(entity)
    ? "each migration would make its checks anew"
    : undefined;
}

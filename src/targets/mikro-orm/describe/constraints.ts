import type { Index } from "../../../catalog/table.js";
import type { Entity } from "../../../model/entity.js";
import type { Options } from "../../../render/literal.js";
import { createIndexSql, isPlainIndex } from "../indexes.js";
import { isUsableColumnName, quoteName, quoteTable } from "../names.js";
import { isSameList } from "../plan/keys.js";
import type { Plan } from "../plan/plan.js";
import { enumChecksOf, type EnumCheck } from "./enum-checks.js";
import type { Constraints } from "./member.js";

export const noConstraints: Constraints = { indexes: [], uniques: [], checks: [] };

/** By column, the checks that the mapping gives as an enum, because MikroORM reads them as one. */
export function checkedEnumsOf(entity: Entity, plan: Plan): Map<string, EnumCheck> {
  const { table } = entity;
  const root = plan.index.rootOf(entity);
  const fits = ([column, { check, labels }]: [string, EnumCheck]): boolean => {
    const property = plan.index.propertyOfColumn(root, column);
    if (property?.enum === undefined || property.column.type.enum || property.primary) return false;
    // MikroORM 7 makes a check of its own for an enum, under the name that PostgreSQL would choose.
    const hasName = plan.orm.major === 6 || check.name === `${table.name}_${column}_check`;
    return (
      hasName &&
      !plan.writtenByRelation.has(property) &&
      isSameList(labels, plan.index.enum(property.enum).values)
    );
  };
  return new Map([...enumChecksOf(table, plan.orm)].filter(fits));
}

function indexOptions(index: Index, entity: Entity, plan: Plan): Options | undefined {
  const { name, parts, deferrable } = index;
  const properties = parts.flatMap(({ column = "" }) => {
    const property = isUsableColumnName(column, plan.orm) && plan.index.propertyOfColumn(entity, column);
    return property ? property.name : [];
  });
  const hasOptions = index.invisible || (plan.orm.major > 6 && index.parameters);
  if (isPlainIndex(index) && !hasOptions && new Set(properties).size === parts.length) {
    return { name, properties, deferMode: deferrable };
  }
  const isKnown = name !== undefined && parts.every(({ column, expression }) => column ?? expression);
  return isKnown
    ? { name, expression: createIndexSql(name, index, entity.table, plan.orm.database) }
    : undefined;
}

export function describeConstraints(
  entity: Entity,
  enums: ReadonlyMap<string, EnumCheck>,
  plan: Plan,
): Constraints {
  const { table } = entity;
  const { database, major } = plan.orm;
  const described = (unique: boolean): Options[] =>
    table.indexes
      .filter((index) => index.unique === unique)
      .map((index) => indexOptions(index, entity, plan))
      .filter((options) => options !== undefined);
  const implied = new Set([...enums.values()].map(({ check }) => check));
  const checks = table.checks.filter((check) => !implied.has(check));
  // An exclusion constraint is an index to MikroORM 6. To 7 it is a check.
  const exclusions = (table.exclusions ?? []).map(({ name, definition }) => {
    const start = `alter table ${quoteTable(table, database)} add constraint ${quoteName(name, database.engine)} `;
    return { name, expression: `${major === 6 ? start : ""}exclude ${definition}` };
  });
  return {
    indexes: [...described(false), ...(major === 6 ? exclusions : [])],
    uniques: described(true),
    checks: [
      ...checks.map(({ name, expression }) => ({ name, expression })),
      ...(major === 6 ? [] : exclusions),
    ],
  };
}

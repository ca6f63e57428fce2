// Where the methods of an association would pick the wrong rows.
import type { Engine } from "../../../catalog/catalog.js";
import type { Column } from "../../../catalog/column.js";
import type { Table } from "../../../catalog/table.js";
import type { Entity } from "../../../model/entity.js";
import { collationMismatches } from "../../shared/collated-columns.js";
import { sqliteKind } from "../../shared/driver-values.js";
import type { ModelIndex } from "../../shared/model-index.js";
import { conditionsOn, onlyPair, unlessKey, type Association } from "../association.js";
import type { MappingContext, Shapes } from "../context.js";
import { typeOf } from "../types/type-of.js";

/** Sequelize compares keys with `===` and as text, which is right for every value only of an integer or a PostgreSQL uuid. */
function isPlain({ type }: Column, engine: Engine): boolean {
  if (engine === "sqlite") return sqliteKind(type) === "integer";
  const isScalar = type.dimensions === undefined;
  return (
    isScalar &&
    (/^(tiny|small|medium|big)?int(eger)?$/.test(type.name) ||
      (engine === "postgres" && type.name === "uuid"))
  );
}

/** An entity without a key counts too, since Sequelize then has none to compare. */
export function hasPlainKey(entity: Entity, index: ModelIndex): boolean {
  const key = index.rootOf(entity).properties.filter(({ primary }) => primary);
  return key.length <= 1 && key.every(({ column }) => isPlain(column, index.model.database.engine));
}

function columnOf({ columns }: Table, name: string): Column {
  const column = columns.find((one) => one.name === name);
  if (!column) throw new Error(`The table has no column ${name}.`);
  return column;
}

function joinedColumns({ navigation, source, target }: Association): [Column, Column][] {
  if (navigation.kind !== "many-to-many") {
    const { column, targetColumn } = onlyPair(navigation);
    return [[columnOf(source.table, column), columnOf(target.table, targetColumn)]];
  }
  return (
    [
      [navigation.near, source],
      [navigation.far, target],
    ] as const
  ).map(([side, { table }]) => {
    const { column, targetColumn } = onlyPair(side);
    return [columnOf(navigation.linkTable, column), columnOf(table, targetColumn)];
  });
}

/** Integers of two sizes differ only where a bigint is read as a string. */
function differ([one, other]: readonly [Column, Column], engine: Engine): boolean {
  if (one.type.name === other.type.name) return false;
  if (!isPlain(one, engine) || !isPlain(other, engine)) return true;
  return engine === "postgres" || engine === "mssql";
}

/** Whether the association's own methods pick the right rows whatever the values, and whether its columns differ in type or collation. */
export function keyComparison(
  association: Association,
  index: ModelIndex,
): { isPlain: boolean; mixedTypes: boolean } {
  const { navigation, kind, source, target } = association;
  const { engine } = index.model.database;
  const pairs = joinedColumns(association);
  const joinsPlainly = pairs.flat().every((column) => isPlain(column, engine));
  // Sequelize ignores a change to a part of the key.
  const isInKey =
    navigation.kind !== "many-to-many" &&
    (navigation.owner
      ? index.propertyOfColumn(source, onlyPair(navigation).column)
      : index.propertyOfColumn(target, onlyPair(navigation).targetColumn)
    )?.primary === true;
  if (kind === "BelongsTo") return { isPlain: joinsPlainly && !isInKey, mixedTypes: false };
  const mixedTypes =
    pairs.some((pair) => differ(pair, engine)) || collationMismatches(source, navigation, index).length > 0;
  return { isPlain: joinsPlainly && !mixedTypes && !isInKey && hasPlainKey(target, index), mixedTypes };
}

function valueTypeOf(column: Column, engine: Engine): string {
  return typeOf({ column, joined: true }, engine).valueType;
}

/** Two columns of the same spelling give the same text for ordinary keys that are equal. Bytes and times have none. */
function spellingOf(column: Column, engine: Engine): string | undefined {
  const { name, length, precision, scale } = column.type;
  const valueType = valueTypeOf(column, engine);
  if (!/^(number|string|number \| string)$/.test(valueType)) return undefined;
  if (engine === "sqlite") return valueType;
  if (/^(numeric|decimal)$/.test(name))
    return precision !== undefined && !scale ? "number" : `scale ${scale}`;
  if (engine !== "mysql" && /^(character|n?char)$/.test(name)) return `padded to ${length}`;
  return name === "bigint" ? "number" : valueType;
}

/** The `set`, `add` and `remove` of such a list write to every row that has the same first part. */
export function picksByPartOfKey({ kind, target }: Association, index: ModelIndex): boolean {
  return kind === "HasMany" && index.rootOf(target).key.length > 1;
}

export function whyComparedInSql(association: Association, { index, engine }: Shapes): string | undefined {
  const { navigation, kind, target } = association;
  for (const [one, other] of joinedColumns(association)) {
    const [spelling, otherSpelling] = [spellingOf(one, engine), spellingOf(other, engine)];
    if (!spelling || !otherSpelling) return "it joins by keys that JavaScript cannot compare";
    // A link is looked for with `===`, by which 1 is not "1".
    const isOtherType = kind === "BelongsToMany" && valueTypeOf(one, engine) !== valueTypeOf(other, engine);
    if (spelling !== otherSpelling || isOtherType) return "it joins columns of different types";
  }
  if (navigation.kind === "many-to-many" || navigation.owner) return undefined;
  const key = index.rootOf(target).properties.filter(({ primary }) => primary);
  // Rows that cannot leave a list are moved from their own side, so its class goes without those methods instead.
  if (picksByPartOfKey(association, index)) {
    const isOptional = index.propertyOfColumn(target, onlyPair(navigation).targetColumn)?.nullable;
    return isOptional ? "it has an optional list of rows with a composite key" : undefined;
  }
  const isComparable = key.every(({ column }) => spellingOf(column, engine));
  return isComparable ? undefined : "it has rows whose keys JavaScript cannot compare";
}

export function isComparedInSql(association: Association, context: MappingContext): boolean {
  if (!context.safeguards.has("compareKeysInSql", association.source)) return false;
  const mayServe =
    context.isAskedFor("compareKeysInSql") && !keyComparison(association, context.index).isPlain;
  return mayServe || whyComparedInSql(association, context) !== undefined;
}

export function linksByOtherKey({ navigation, source, target }: Association, index: ModelIndex): boolean {
  if (navigation.kind !== "many-to-many") return false;
  const [near, far] = [onlyPair(navigation.near), onlyPair(navigation.far)];
  return (
    (unlessKey(near.targetProperty, source, index) ?? unlessKey(far.targetProperty, target, index)) !==
    undefined
  );
}

/**
 * Sequelize's methods know no condition on the source, `belongsTo` has its `scope` in joins only, and a null key
 * finds the rows whose column is null.
 */
export function whyGuarded(
  { navigation, source, target }: Association,
  { index }: Shapes,
): string | undefined {
  if (navigation.kind === "many-to-many") return undefined;
  const conditions = navigation.owner ? navigation.conditions : conditionsOn("source", navigation);
  if (conditions.length > 0) return "it joins under a condition";
  const { column, targetColumn } = onlyPair(navigation);
  const matchesNulls =
    index.propertyOfColumn(source, column)?.nullable &&
    index.propertyOfColumn(target, targetColumn)?.nullable;
  return matchesNulls ? "it joins two columns that can both be null" : undefined;
}

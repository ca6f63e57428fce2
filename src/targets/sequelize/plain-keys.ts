import type { Engine } from "../../catalog/catalog.js";
import type { Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";
import type { Entity } from "../../model/entity.js";
import { collationMismatches } from "../shared/collated-columns.js";
import { sqliteKind } from "../shared/driver-values.js";
import type { ModelIndex } from "../shared/model-index.js";
import { onlyPair, type Association } from "./association.js";

// Sequelize compares keys with `===` and as text, which is right only for one integer, or one of PostgreSQL's uuids.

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

/** Whether the association's own methods would pick the wrong rows, and whether its columns differ in type or collation. */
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

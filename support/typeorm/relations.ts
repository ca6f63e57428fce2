// Makes a save write what a relation means, and no more. Each function says what TypeORM does otherwise.
import type { EntityMetadata, ObjectLiteral, QueryRunner } from "typeorm";
import { original, requireMembers, type Column, type Mapping, type Relation } from "./correct.js";

/** A column that has a property of its own, as all the generated ones do. */
function isScalar(column: Column): boolean {
  return !column.isVirtual && !column.embeddedMetadata;
}

/** Where a key column is in a relation, TypeORM nests the related key in the id, and takes a 0 for no id at all. */
function keepIdsFlat(column: Column): void {
  requireMembers(column, "getEntityValueMap");
  column.getEntityValueMap = (row) => {
    const value = column.getEntityValue(row);
    return value === undefined ? undefined : { [column.propertyName]: value };
  };
}

/** Where relations share a column, TypeORM takes its value only from the first. */
function readSharedColumns(relation: Relation): void {
  for (const copy of relation.joinColumns) {
    const column = relation.entityMetadata.findColumnWithDatabaseName(copy.databaseName);
    if (!column || column === copy) continue;
    const fromFirst = original(column, "getEntityValue");
    const fromThis = Object.getPrototypeOf(copy).getEntityValue.bind(copy);
    column.getEntityValue = (row, transform) =>
      (row && relation.getEntityValue(row) ? fromThis : fromFirst)(row, transform);
  }
}

/**
 * TypeORM fails on a related key of 0. And to unlink a relation with some columns that cannot be null, it clears
 * those too, or deletes the row.
 */
function writeColumns(relation: Relation): void {
  const columns = relation.joinColumns;
  const nullable = columns.filter(({ isNullable }) => isNullable);
  const isPartlyRequired = nullable.length > 0 && nullable.length < columns.length;
  const createValueMap = original(relation, "createValueMap");
  relation.createValueMap = (id) => {
    // SQLite would store the null.
    if (id === null && nullable.length === 0 && columns.some(({ isPrimary }) => isPrimary)) {
      const { name } = relation.entityMetadata;
      throw new Error(
        `${name}.${relation.propertyName} is in the key, so it cannot be unlinked. Remove the ${name}.`,
      );
    }
    if (id === null ? !isPartlyRequired : typeof id !== "object") return createValueMap(id);
    const written = id === null ? nullable : columns;
    const maps = written.map((one) => one.createValueMap(id && one.referencedColumn?.getEntityValue(id)));
    return Object.assign({}, ...maps);
  };
  // TypeORM 1 deletes a row that is missing from the inverse list, if it cannot be unlinked.
  if (nullable.length === 0 && relation.orphanedRowAction === "nullify")
    relation.orphanedRowAction = "disable";
  if (!isPartlyRequired) return;
  // To the relation, each column then looks nullable, and a required one ignores being cleared.
  relation.joinColumns = columns.map((column) => {
    const setEntityValue = (row: ObjectLiteral, value: unknown): void => {
      if (value !== null || column.isNullable) column.setEntityValue(row, value);
    };
    return Object.assign(Object.create(column), { isNullable: true, setEntityValue });
  });
}

/** What a navigation was loaded with, and what its columns held then. */
type Loaded = WeakMap<ObjectLiteral, { readonly related: unknown; readonly values: readonly unknown[] }>;

function valuesOf({ joinColumns }: Relation, row: ObjectLiteral): unknown[] {
  return joinColumns.map(({ propertyName }) => row[propertyName]);
}

/**
 * TypeORM writes a navigation that was only loaded: a null over a key that names no row, and the old row over a
 * foreign key property that you changed.
 */
function ignoreWhatWasLoaded(relation: Relation): Loaded {
  const loaded: Loaded = new WeakMap();
  const getEntityValue = original(relation, "getEntityValue");
  relation.getEntityValue = (row, ...rest) => {
    const related = getEntityValue(row, ...rest);
    const before = loaded.get(row);
    if (!before || before.related !== related) {
      loaded.delete(row);
      return related;
    }
    const isEdited = valuesOf(relation, row).some((value, at) => value !== before.values[at]);
    return isEdited === (related === null) ? related : undefined;
  };
  return loaded;
}

function noteLoaded(
  rows: readonly ObjectLiteral[],
  { relations, childEntityMetadatas }: EntityMetadata,
  loads: ReadonlyMap<Relation, Loaded>,
): void {
  for (const relation of new Set([...relations, ...childEntityMetadatas.flatMap((one) => one.relations)])) {
    for (const row of relation.isLazy ? [] : rows) {
      const related = row[relation.propertyName];
      if (related !== undefined) loads.get(relation)?.set(row, { related, values: valuesOf(relation, row) });
      if (related && typeof related === "object")
        noteLoaded([related].flat(), relation.inverseEntityMetadata, loads);
    }
  }
}

export function saveRelations({ entities, relations, columns, extendSelects }: Mapping): void {
  for (const column of columns) if (column.relationMetadata && isScalar(column)) keepIdsFlat(column);
  const loads = new Map<Relation, Loaded>();
  for (const relation of relations) {
    if (!relation.isWithJoinColumn || relation.isLazy || !relation.joinColumns.every(isScalar)) continue;
    readSharedColumns(relation);
    writeColumns(relation);
    loads.set(relation, ignoreWhatWasLoaded(relation));
  }
  for (const entity of entities.keys()) {
    // TypeORM 0.3 writes a null relation even with `persistence: false`.
    entity.relationsWithJoinColumns = entity.relationsWithJoinColumns.filter((one) => one.persistenceEnabled);
  }
  extendSelects(
    (Base) =>
      class extends Base {
        protected override async executeEntitiesAndRawResults(
          runner: QueryRunner,
        ): Promise<{ entities: ObjectLiteral[]; raw: unknown[] }> {
          const results = await super.executeEntitiesAndRawResults(runner);
          const { mainAlias, joinAttributes } = this.expressionMap;
          const hasRelations = joinAttributes.length + this.relationMetadatas.length > 0;
          if (mainAlias?.hasMetadata && hasRelations) noteLoaded(results.entities, mainAlias.metadata, loads);
          return results;
        }
      },
  );
}

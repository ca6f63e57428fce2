// Leaves it to the database to match keys that JavaScript compares otherwise: text in another case or with padding,
// a number against a string, times and bytes.
import type { EntityMetadata, FindManyOptions, ObjectLiteral, QueryRunner } from "typeorm";
import { original, type Column, type Mapping, type Relation } from "./correct.js";

const collator = new Intl.Collator("en", { sensitivity: "base" });

function isAlike(own: unknown, related: unknown): boolean {
  if (![own, related].every((value) => typeof value === "string" || typeof value === "number")) return false;
  const bare = (value: unknown): string => String(value).replace(/^(-?\d+(?:\.\d*[1-9])?)\.?0*$| +$/, "$1");
  return collator.compare(bare(own), bare(related)) === 0;
}

/** TypeORM would overwrite `north` with the related row's `NORTH`, and the number 2 with its string `"2"`. */
function keepOwnSpelling(column: Column): void {
  const getEntityValue = original(column, "getEntityValue");
  column.getEntityValue = (row, transform) => {
    const own = row?.[column.propertyName];
    const source = isAlike(own, getEntityValue(row)) ? { [column.propertyName]: own } : row;
    return getEntityValue(source, transform);
  };
}

/** After a save, TypeORM copies the related key into the property as it is. */
function keepOwnType(column: Column, own: Column["type"], hasDigitStrings: boolean): void {
  const setEntityValue = original(column, "setEntityValue");
  const isNumber = /^((tiny|small|medium)?int|integer)$/.test(String(own));
  const isString = hasDigitStrings && /^(bigint|numeric|decimal)$/.test(String(own));
  column.setEntityValue = (row, value) => {
    if (isNumber && typeof value === "string" && /^-?\d+(\.0*)?$/.test(value)) value = Number(value);
    setEntityValue(row, isString && typeof value === "number" ? String(value) : value);
  };
}

/** The columns of the related entity that a foreign key or a link table points at. */
function referencedColumns(relation: Relation): Column[] {
  const { isOwning, isManyToMany, joinColumns, inverseJoinColumns, inverseRelation } = relation;
  const linking = isOwning ? inverseJoinColumns : (inverseRelation?.joinColumns ?? []);
  return (isManyToMany ? linking : joinColumns).flatMap(({ referencedColumn }) => referencedColumn ?? []);
}

/** TypeORM removes a link by the related row's id, which lacks the columns of another unique key. */
function addToIds(entity: EntityMetadata, column: Column): void {
  const values = new WeakMap<ObjectLiteral, unknown>();
  const getEntityValue = original(column, "getEntityValue");
  column.getEntityValue = (row, transform) =>
    values.has(row) ? values.get(row) : getEntityValue(row, transform);
  const getEntityIdMap = original(entity, "getEntityIdMap");
  entity.getEntityIdMap = (row) => {
    const id = getEntityIdMap(row);
    if (row && id) values.set(id, column.getEntityValue(row));
    return id;
  };
}

/** PostgreSQL ignores the padding of a `char` in a join, but not once it is a parameter for a `varchar`. */
function dropPadding(column: Column): void {
  const createValueMap = original(column, "createValueMap");
  column.createValueMap = (value, ...rest) =>
    createValueMap(typeof value === "string" ? value.replace(/ +$/, "") : value, ...rest);
}

function idsOf(relation: Relation, related: ObjectLiteral | ObjectLiteral[] | null | undefined): unknown {
  const { inverseEntityMetadata: target } = relation;
  if (Array.isArray(related)) return related.map((one) => target.getEntityIdMap(one));
  if (!related) return undefined;
  return relation.isWithJoinColumn ? relation.getRelationIdMap(related) : target.getEntityIdMap(related);
}

/** One value for each row, which is the same wherever that row was read. */
function rowKey(entity: EntityMetadata, row: ObjectLiteral): string {
  const values = Object.values(entity.getEntityIdMap(row) ?? {});
  return JSON.stringify(values.map((value) => (value instanceof Date ? String(value) : value)));
}

/** Gives each row the ids that the relation leads to, as `loadRelationIds` with `disableMixedMap` would. */
async function loadIds(
  rows: readonly ObjectLiteral[],
  entity: EntityMetadata,
  relation: Relation,
  runner: QueryRunner,
  withDeleted: boolean,
): Promise<void> {
  const { primaryColumns } = relation.inverseEntityMetadata;
  const referenced = referencedColumns(relation);
  const paths = (alias: string, columns: readonly Column[]): string[] =>
    [...new Set(columns)].map((column) => `${alias}.${column.propertyPath}`);
  const owners = runner.manager.createQueryBuilder(entity.target, "owner");
  // A join made before `withDeleted` leaves out soft-deleted rows, which a save would otherwise take for unlinked.
  if (relation.isWithJoinColumn || (relation.isManyToMany && withDeleted)) owners.withDeleted();
  const found = await owners
    .leftJoin(`owner.${relation.propertyPath}`, "related")
    .withDeleted()
    .select([
      ...paths("owner", entity.primaryColumns),
      ...paths("related", [...primaryColumns, ...referenced]),
    ])
    .whereInIds(rows.map((row) => entity.getEntityIdMap(row)))
    .callListeners(false)
    .getMany();
  const byKey = new Map(found.map((row) => [rowKey(entity, row), row[relation.propertyName]]));
  const none = relation.isOneToMany || relation.isManyToMany ? [] : undefined;
  const ids = rows.map((row) => idsOf(relation, byKey.get(rowKey(entity, row)) ?? none));
  rows.forEach((row, at) => (row[relation.propertyName] = ids[at]));
}

export function joinInSql({ dataSource, entities, relations, declared, extendSelects }: Mapping): void {
  const isListed = (entity: EntityMetadata): boolean => entities.get(entity)?.joinsInSql === true;
  const joined = new Set(
    [...relations].filter((one) => isListed(one.entityMetadata) && isListed(one.inverseEntityMetadata)),
  );
  const isPostgres = dataSource.options.type === "postgres";
  const isPadded = ({ referencedColumn }: Column): boolean => isPostgres && referencedColumn?.type === "char";
  const hasDigitStrings = /postgres|mysql|mariadb/.test(dataSource.options.type);
  for (const relation of [...joined].filter((one) => one.isWithJoinColumn)) {
    for (const column of relation.joinColumns.filter((one) => !one.isVirtual && !one.transformer)) {
      const own = relation.entityMetadata.findColumnWithDatabaseName(column.databaseName) ?? column;
      keepOwnSpelling(own);
      // TypeORM has given it the type of its target.
      const type = declared(own)?.type ?? own.type;
      keepOwnType(column, type, hasDigitStrings);
      if (isPadded(column) && type !== "char") dropPadding(column);
    }
  }
  for (const relation of [...joined].filter((one) => one.isManyToMany)) {
    for (const column of [...relation.joinColumns, ...relation.inverseJoinColumns]) {
      column.transformer ??= column.referencedColumn?.transformer;
      if (isPadded(column)) dropPadding(column);
    }
    for (const column of referencedColumns(relation)) {
      if (!column.isPrimary) addToIds(relation.inverseEntityMetadata, column);
    }
  }

  /** `wanted` is a `relations` option: an object, or in TypeORM 0.3 a list of paths. */
  function needsJoin(entity: EntityMetadata, wanted: unknown): boolean {
    if (typeof wanted !== "object" || wanted === null) return false;
    if (Array.isArray(wanted)) return true;
    return Object.entries(wanted).some(([name, nested]) => {
      const relation = entity.findRelationWithPropertyPath(name);
      return (
        relation && nested && (joined.has(relation) || needsJoin(relation.inverseEntityMetadata, nested))
      );
    });
  }

  extendSelects(
    (Base) =>
      class extends Base {
        #idRelations: Relation[] = [];

        override setFindOptions(given: FindManyOptions<ObjectLiteral>): this {
          const entity = this.expressionMap.mainAlias?.metadata;
          if (!entity) return super.setFindOptions(given);
          const options = { ...given };
          const strategy = options.relationLoadStrategy ?? this.expressionMap.relationLoadStrategy;
          if (strategy === "query" && needsJoin(entity, options.relations)) {
            options.relationLoadStrategy = "join";
            // Lock only the rows that the `query` strategy would. PostgreSQL cannot lock those of an outer join.
            if (options.lock && options.lock.mode !== "optimistic" && isPostgres)
              options.lock = { tables: [entity.tableNameWithoutPrefix], ...options.lock };
          }
          // This is how a save asks what is linked already.
          const ids = options.loadRelationIds;
          if (typeof ids === "object" && ids.disableMixedMap && ids.relations) {
            const paths = ids.relations;
            this.#idRelations = entity.relations.filter(
              (one) => joined.has(one) && paths.includes(one.propertyPath),
            );
            const others = paths.filter(
              (path) => !this.#idRelations.some((one) => one.propertyPath === path),
            );
            options.loadRelationIds = { ...ids, relations: others };
          }
          return super.setFindOptions(options);
        }

        protected override async executeEntitiesAndRawResults(
          runner: QueryRunner,
        ): Promise<{ entities: ObjectLiteral[]; raw: unknown[] }> {
          const results = await super.executeEntitiesAndRawResults(runner);
          const { mainAlias, withDeleted } = this.expressionMap;
          if (!mainAlias || results.entities.length === 0) return results;
          for (const relation of this.#idRelations) {
            await loadIds(results.entities, mainAlias.metadata, relation, runner, withDeleted);
          }
          return results;
        }
      },
  );
}

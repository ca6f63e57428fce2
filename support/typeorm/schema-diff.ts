// Makes TypeORM's migrations keep to the mapping. Each function says what TypeORM does otherwise.
import { EntitySchema, type Driver, type EntityMetadata, type TableColumn } from "typeorm";
import { original, type Column, type Mapping } from "./correct.js";

/** TypeORM gives a foreign key column the type of its target, and makes the columns of a subclass nullable. */
function keepDeclaredColumns(entity: EntityMetadata, { declared }: Mapping): void {
  for (const column of entity.columns) {
    const isOfSubclass = entity.tableType === "entity-child" && column.target === entity.target;
    const options = column.referencedColumn || isOfSubclass ? declared(column) : undefined;
    if (options?.type) column.type = options.type;
    if (options && isOfSubclass) column.isNullable = options.nullable === true;
  }
}

/** TypeORM ignores `synchronize` in the `joinTable` of a schema. */
function keepLinkTables(entity: EntityMetadata, { options }: EntitySchema): void {
  for (const { propertyName, junctionEntityMetadata } of entity.manyToManyRelations) {
    const joinTable = options.relations?.[propertyName]?.joinTable;
    if (junctionEntityMetadata && typeof joinTable === "object" && joinTable.synchronize === false) {
      junctionEntityMetadata.synchronize = false;
    }
  }
}

/** On PostgreSQL, TypeORM drops the casts from a default that it reads, and puts the mapping's in lower case. */
function recogniseDefault(column: Column, found: TableColumn | undefined, driver: Driver): void {
  if (typeof column.default !== "function" || typeof found?.default !== "string") return;
  const withoutCasts = (sql: string): string => sql.replace(/::[\w\s.[\]\-"]+/g, "");
  if (withoutCasts(column.default()) !== withoutCasts(found.default)) return;
  found.default = driver
    .normalizeDefault(column)
    ?.replace(/'[^']*'|[^']+/g, (part) => (part.startsWith("'") ? part : part.toLowerCase()));
}

export function keepToMapping(mapping: Mapping): void {
  const unmanaged = new Set<Column | undefined>();
  for (const [entity, corrections] of mapping.entities) {
    if (!corrections.entity) continue;
    const { unmanagedColumns = [], discriminatorValue, comment, managed } = corrections;
    for (const name of unmanagedColumns) unmanaged.add(entity.findColumnWithPropertyName(name));
    if (discriminatorValue !== undefined) Object.assign(entity, { discriminatorValue });
    if (managed) entity.synchronize = true;
    entity.comment = comment ?? entity.comment;
    keepDeclaredColumns(entity, mapping);
    if (corrections.entity instanceof EntitySchema) keepLinkTables(entity, corrections.entity);
  }
  const { driver } = mapping.dataSource;
  const findChangedColumns = original(driver, "findChangedColumns");
  driver.findChangedColumns = (found, columns) => {
    for (const column of driver.options.type === "postgres" ? columns : []) {
      const namesake = found.find(({ name }) => name === column.databaseName);
      if (mapping.columns.has(column)) recogniseDefault(column, namesake, driver);
    }
    return findChangedColumns(found, columns).filter((column) => !unmanaged.has(column));
  };
}

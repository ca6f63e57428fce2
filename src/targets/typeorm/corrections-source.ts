// The statements of the generated `corrections.ts`. They use what TypeORM 0.3 and 1.x have in common.

export const optionsSource = `// Makes TypeORM keep to the mapping where it would not. Each function says what TypeORM does otherwise.
// Only the entities that import this file are affected, under whichever DataSource loads them.

/** What TypeORM has no option for. */
export interface Corrections {
  /** Properties whose columns migrations must not alter, because TypeORM cannot describe them. */
  unmanagedColumns?: string[];
  discriminatorValue?: string | number;
  comment?: string;
}`;

export const columnTypeSource = `type ColumnMetadata = EntityMetadata["columns"][number];`;

export const schemaSource: readonly string[] = [
  `interface SchemaColumn extends Omit<EntitySchemaColumnOptions, "generated"> {
  generated?: ColumnOptions["generated"];
}`,
  `interface SchemaOptions<T> extends Omit<EntitySchemaOptions<T>, "columns" | keyof Corrections>, Corrections {
  columns: { [Name in keyof T]?: SchemaColumn };
}`,
  `const corrected = new Map<unknown, SchemaOptions<Record<string, unknown>>>();`,
  `/** TypeORM's \`EntitySchema\`, with the corrections in this file. */
export class EntitySchema<T> extends TypeOrmSchema<T> {
  constructor(options: SchemaOptions<T>) {
    super(options as EntitySchemaOptions<T>);
    corrected.set(options.target, options);
  }
}`,
  `function declared(column: ColumnMetadata): ColumnOptions | undefined {
  return corrected.get(column.target)?.columns[column.propertyName];
}`,
  `/** TypeORM ignores \`synchronize\` in the \`joinTable\` of a schema. */
function keepLinkTables(entity: EntityMetadata): void {
  for (const { propertyName, junctionEntityMetadata } of entity.manyToManyRelations) {
    const joinTable = corrected.get(entity.target)?.relations?.[propertyName]?.joinTable;
    if (junctionEntityMetadata && typeof joinTable === "object" && joinTable.synchronize === false) {
      junctionEntityMetadata.synchronize = false;
    }
  }
}`,
];

export const decoratorSource: readonly string[] = [
  `const corrected = new Map<unknown, Corrections>();`,
  `/** Applies the corrections in this file to an entity. */
export function Corrected(corrections: Corrections = {}): ClassDecorator {
  return (target) => {
    corrected.set(target, corrections);
  };
}`,
  `function declared({ target, propertyName }: ColumnMetadata): ColumnOptions | undefined {
  return getMetadataArgsStorage().columns.find(
    (column) => column.target === target && column.propertyName === propertyName,
  )?.options;
}`,
];

export const entitySource: readonly string[] = [
  `/** TypeORM gives a foreign key column the type of its target, and makes the columns of a subclass nullable. */
function keepDeclaredColumns(entity: EntityMetadata): void {
  for (const column of entity.columns) {
    const isOfSubclass = entity.tableType === "entity-child" && column.target === entity.target;
    const options = column.referencedColumn || isOfSubclass ? declared(column) : undefined;
    if (options?.type) column.type = options.type;
    if (options && isOfSubclass) column.isNullable = options.nullable === true;
  }
}`,
  `/** Where relations share a column, TypeORM writes it only from the first. */
function writeSharedColumns(entity: EntityMetadata): void {
  for (const relation of entity.relationsWithJoinColumns) {
    for (const copy of relation.joinColumns) {
      const column = entity.findColumnWithDatabaseName(copy.databaseName);
      if (!column || column === copy) continue;
      const fromFirst = column.getEntityValue.bind(column);
      const fromThis = Object.getPrototypeOf(copy).getEntityValue.bind(copy);
      column.getEntityValue = (row, transform) =>
        (row?.[relation.propertyName] ? fromThis : fromFirst)(row, transform);
    }
  }
}`,
  `/** Given null for a relation, TypeORM clears all of its columns, even those that cannot be null. */
function keepRequiredColumns(entity: EntityMetadata): void {
  for (const relation of entity.relationsWithJoinColumns) {
    const nullable = relation.joinColumns.filter(({ isNullable }) => isNullable);
    if (nullable.length === 0 || nullable.length === relation.joinColumns.length) continue;
    const cleared = () => Object.assign({}, ...nullable.map((column) => column.createValueMap(null)));
    const createValueMap = relation.createValueMap.bind(relation);
    relation.createValueMap = (value) => (value === null ? cleared() : createValueMap(value));
  }
  // TypeORM 0.3 does so even with \`persistence: false\`.
  entity.relationsWithJoinColumns = entity.relationsWithJoinColumns.filter((one) => one.persistenceEnabled);
}`,
  `/** TypeORM uses the names of a link table's columns as property names, where spaces and signs break it. */
function nameLinkColumns(entity: EntityMetadata): void {
  for (const { junctionEntityMetadata } of entity.manyToManyRelations) {
    junctionEntityMetadata?.columns.forEach((column, position) => {
      if (/^\\w+$/.test(column.propertyName)) return;
      column.propertyName = column.propertyPath = column.propertyAliasName = \`column\${position}\`;
    });
  }
}`,
];

export const postgresDefaultSource = `/** TypeORM drops the casts from a default that it reads, and puts the one in the mapping in lower case. */
function recogniseDefault(column: ColumnMetadata, found: TableColumn | undefined, driver: Driver): void {
  if (typeof column.default !== "function" || typeof found?.default !== "string") return;
  const withoutCasts = (sql: string) => sql.replace(/::[\\w\\s.[\\]\\-"]+/g, "");
  if (withoutCasts(column.default()) !== withoutCasts(found.default)) return;
  found.default = driver
    .normalizeDefault(column)
    ?.replace(/'[^']*'|[^']+/g, (part) => (part.startsWith("'") ? part : part.toLowerCase()));
}`;

const recogniseDefaults = `
    for (const column of columns.filter(({ entityMetadata }) => corrected.has(entityMetadata.target))) {
      const namesake = found.find(({ name }) => name === column.databaseName);
      recogniseDefault(column, namesake, driver);
    }`;

export function correctSource(hasSchemas: boolean, isPostgres: boolean): string {
  return `function correct({ entityMetadatas, driver }: DataSource): void {
  const unmanaged = new Set<ColumnMetadata | undefined>();
  for (const entity of entityMetadatas) {
    const corrections = corrected.get(entity.target);
    if (!corrections) continue;
    const { unmanagedColumns = [], discriminatorValue, comment } = corrections;
    for (const name of unmanagedColumns) unmanaged.add(entity.findColumnWithPropertyName(name));
    if (discriminatorValue !== undefined) Object.assign(entity, { discriminatorValue });
    entity.comment = comment ?? entity.comment;
    keepDeclaredColumns(entity);
    writeSharedColumns(entity);
    keepRequiredColumns(entity);
    nameLinkColumns(entity);${hasSchemas ? "\n    keepLinkTables(entity);" : ""}
  }
  const findChangedColumns = driver.findChangedColumns.bind(driver);
  driver.findChangedColumns = (found, columns) => {${isPostgres ? recogniseDefaults : ""}
    return findChangedColumns(found, columns).filter((column) => !unmanaged.has(column));
  };
}`;
}

export function installSource(isSqlite: boolean): string[] {
  return [
    `/** TypeORM has no hook for the moment when its metadata is built, so this wraps the method that builds it. */
function install(prototype: { buildMetadatas?: (this: DataSource) => Promise<void> }): void {
  const { buildMetadatas } = prototype;
  if (!buildMetadatas) throw new Error("corrections.ts does not fit this TypeORM. Generate it again.");
  prototype.buildMetadatas = async function () {
    await buildMetadatas.call(this);
    correct(this);${isSqlite ? "\n    recogniseTables(this);" : ""}
  };
}`,
    `install(DataSource.prototype as object);`,
  ];
}

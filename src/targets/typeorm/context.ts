import type { Database } from "../../catalog/catalog.js";
import type { QualifiedName, Table } from "../../catalog/table.js";
import type { Entity, Property } from "../../model/entity.js";
import type { Model } from "../../model/model.js";
import { referencesOf, type KeyNavigation, type Navigation } from "../../model/navigation.js";
import { ModelIndex } from "../shared/model-index.js";
import { withOwningSides } from "../shared/with-owning-sides.js";
import type { TargetOptions } from "../target.js";
import { aliasLimit } from "./aliases.js";
import { joinConstants, type JoinConstants } from "./join-constants.js";
import { requiredCycles, retypedProperties } from "./join-graph.js";
import type { OrmProfile } from "./dialects/dialect.js";

/** What mapping one entity needs to know about all the others. */
export interface MappingContext {
  readonly index: ModelIndex;
  readonly orm: OrmProfile;
  readonly hidden: ReadonlySet<Navigation>;
  readonly constants: JoinConstants;
  /** Required navigations that TypeORM would refuse as a cycle. */
  readonly cyclic: ReadonlySet<KeyNavigation>;
  /** Foreign key properties to which TypeORM gives another type than their own. */
  readonly retyped: ReadonlySet<Property>;
  /** The number of characters beyond which an alias is hashed, under the corrections. */
  readonly aliasLimit: number;
  readonly entityOfTable: (table: QualifiedName) => Entity | undefined;
  /** The names of the tables outside the default schema. */
  readonly namesInOtherSchemas: ReadonlySet<string>;
  /** The names that tables of several schemas have. */
  readonly repeatedNames: ReadonlySet<string>;
  /** TypeORM does not see an index that is named like one of these, whichever table they belong to. */
  readonly constraintNames: ReadonlySet<string | undefined>;
  /** By index name, the columns under it in all tables, which TypeORM confuses on PostgreSQL and MySQL. */
  readonly indexedColumns: ReadonlyMap<string | undefined, ReadonlySet<string | undefined>>;
}

function tablesOf(entity: Entity): Table[] {
  const links = entity.navigations.flatMap((one) => (one.kind === "many-to-many" ? [one.linkTable] : []));
  return [entity.table, ...links];
}

function constraintNamesOf(tables: readonly Table[], { database }: OrmProfile): Set<string | undefined> {
  if (database.engine === "mysql") {
    return new Set(tables.flatMap(({ foreignKeys }) => foreignKeys.map(({ name }) => name)));
  }
  if (database.engine !== "postgres") return new Set();
  const constraints = tables.flatMap(({ primaryKey, foreignKeys, checks, indexes }) => [
    ...(primaryKey ? [primaryKey] : []),
    ...foreignKeys,
    ...checks,
    ...indexes.filter(({ constraint }) => constraint),
  ]);
  return new Set(constraints.map(({ name }) => name));
}

function indexedColumnsOf(tables: readonly Table[]): MappingContext["indexedColumns"] {
  const columns = new Map<string | undefined, Set<string | undefined>>();
  for (const { name, parts } of tables.flatMap(({ indexes }) => indexes)) {
    const known = columns.get(name) ?? new Set();
    for (const { column } of parts) known.add(column);
    columns.set(name, known);
  }
  return columns;
}

function repeatedNamesOf(tables: readonly Table[]): Set<string> {
  const schemas = new Map(tables.map(({ name, schema }) => [name, schema]));
  return new Set(tables.filter(({ name, schema }) => schemas.get(name) !== schema).map(({ name }) => name));
}

function keyOf({ schema, name }: QualifiedName): string {
  return `${schema}\0${name}`;
}

export function ormProfile(database: Database, { version, style, timeZone }: TargetOptions): OrmProfile {
  return { database, legacy: version?.startsWith("0.") ?? false, style, timeZone };
}

export function mappingContext(given: Model, options: TargetOptions): MappingContext {
  const orm = ormProfile(given.database, options);
  const { model, hidden } = withOwningSides(given);
  const index = new ModelIndex(model);
  const roots = index.roots();
  const byTable = new Map(roots.map((entity) => [keyOf(entity.table), entity]));
  const tables = model.entities.flatMap(tablesOf);
  const joins = model.entities.flatMap((entity) =>
    referencesOf(entity).map((navigation) => ({ entity, navigation })),
  );
  return {
    index,
    orm,
    hidden,
    constants: joinConstants(joins, index, orm),
    cyclic: requiredCycles(joins),
    retyped: retypedProperties(joins, index, orm),
    aliasLimit: aliasLimit(model),
    entityOfTable: (table) => byTable.get(keyOf(table)),
    namesInOtherSchemas: new Set(
      tables.filter(({ schema }) => schema !== orm.database.defaultSchema).map(({ name }) => name),
    ),
    repeatedNames: repeatedNamesOf(tables),
    constraintNames: constraintNamesOf(tables, orm),
    indexedColumns: indexedColumnsOf(/^(postgres|mysql)$/.test(orm.database.engine) ? tables : []),
  };
}

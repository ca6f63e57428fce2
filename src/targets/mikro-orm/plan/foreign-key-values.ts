import type { Engine } from "../../../catalog/catalog.js";
import type { Column } from "../../../catalog/column.js";
import type { Table } from "../../../catalog/table.js";
import { addTo } from "../../../collections/maps.js";
import type { Entity, Property } from "../../../model/entity.js";
import { referencesOf, type Navigation } from "../../../model/navigation.js";
import { looseComparison } from "../../shared/loose-comparison.js";
import { isWanted } from "../orm-profile.js";
import { typeOf } from "../types/type-of.js";
import type { Keys } from "./keys.js";

/** A column of a foreign key whose values only the database can match with their targets. */
export interface LooseColumn {
  readonly table: string;
  readonly column: string;
  /** Its type makes every value differ from its target, and not only one in another case or padding. */
  readonly isRetyped: boolean;
  /** For a key that compares more strictly than its target, the SQL that makes them alike. */
  readonly comparison?: string;
}

/** Where the driver may give a foreign key otherwise than the key that it points at. */
export interface ForeignKeyValues {
  /** By the entity that has the reference or the many-to-many. */
  readonly looseColumns: ReadonlyMap<Entity, readonly LooseColumn[]>;
  /** The ids of the relationships that only a join loads whole, unless the driver has `looseKeys`. */
  readonly looseRelationships: ReadonlySet<string>;
  /** Keys that are numbers, and that a column of another type points at. */
  readonly numberKeys: ReadonlySet<Property>;
}

interface ForeignKey {
  readonly table: Table;
  readonly target: Entity;
  readonly columns: readonly { readonly column: string; readonly targetColumn: string }[];
}

function foreignKeysOf(entity: Entity, navigation: Navigation, { index }: Keys): ForeignKey[] {
  const target = index.entity(navigation.target);
  if (navigation.kind !== "many-to-many")
    return [{ table: entity.table, target, columns: navigation.columns }];
  const { linkTable: table, near, far } = navigation;
  return [
    { table, target: entity, columns: near.columns },
    { table, target, columns: far.columns },
  ];
}

/** Whether two columns of text print equal values alike. A `numeric` with no scale keeps the one that it is given. */
function printAlike({ type }: Column, { type: other }: Column): boolean {
  if (![type, other].some(({ name }) => /numeric|decimal|time|date/.test(name))) return true;
  if (type.name === "numeric" && type.precision === undefined) return false;
  const digits = ({ name, scale, precision }: Column["type"]): number =>
    (/time/.test(name) ? precision : scale) ?? 0;
  return type.name === other.name && digits(type) === digits(other);
}

/** PostgreSQL and SQL Server give a `char(n)` with spaces up to its length. */
function padAlike({ type }: Column, { type: other }: Column, engine: Engine): boolean {
  const width = ({ name, length }: Column["type"]): unknown =>
    /^(character|n?char)$/.test(name) ? length : undefined;
  return engine === "mysql" || engine === "sqlite" || width(type) === width(other);
}

/** What follows a column in SQL to have it compare as its target does, unless it does so already. */
function comparisonSql(column: Column, target: Column, engine: Engine): string | undefined {
  if (engine === "postgres")
    return target.type.name === "character" && column.type.name !== "character" ? "::bpchar" : undefined;
  const collation = engine === "sqlite" ? /^(nocase|rtrim)$/i.exec(target.collation ?? "")?.[0] : undefined;
  return collation && column.collation === undefined ? ` collate ${collation}` : undefined;
}

export function looseColumnsOf(entity: Entity, { looseColumns }: ForeignKeyValues): readonly LooseColumn[] {
  return looseColumns.get(entity) ?? [];
}

export function foreignKeyValues(keys: Keys): ForeignKeyValues {
  const { index } = keys;
  const { database } = keys.orm;
  const looseColumns = new Map<Entity, LooseColumn[]>();
  const looseRelationships = new Set<string>();
  const numberKeys = new Set<Property>();

  function note(
    entity: Entity,
    { table, target, columns }: ForeignKey,
    { relationship, kind }: Navigation,
  ): void {
    for (const { column: name, targetColumn } of columns) {
      const column = table.columns.find((one) => one.name === name);
      const key = index.propertyOfColumn(target, targetColumn);
      if (!column || !key) continue;
      const [own, far] = [column, key.column].map(
        (one) => typeOf({ ...key, column: one }, database).valueType,
      );
      const isSingleInteger = columns.length === 1 && (own === "number" || own === "bigint");
      if (isSingleInteger && own === "bigint" && far === "number") numberKeys.add(key);
      // The key's type turns the other kind of integer into its own.
      if (isSingleInteger && (far === "number" || far === "bigint")) continue;
      // A column of SQLite with no type holds the key as it is given.
      const isRetyped =
        own === far
          ? own === "string" &&
            !(printAlike(column, key.column) && padAlike(column, key.column, database.engine))
          : !own?.split(" | ").includes(far ?? "");
      const isLoose =
        own !== far ||
        isRetyped ||
        looseComparison(database, table, column) !== undefined ||
        looseComparison(database, target.table, key.column) !== undefined;
      if (!isLoose) continue;
      if (isRetyped || isWanted("looseKeys", keys.orm)) looseRelationships.add(relationship);
      const findsRows = kind === "many-to-many" || table.primaryKey?.columns.includes(name);
      const comparison = findsRows ? comparisonSql(column, key.column, database.engine) : undefined;
      addTo(looseColumns, entity, { table: table.name, column: name, isRetyped, comparison });
    }
  }

  for (const entity of index.model.entities) {
    const links = entity.navigations.filter(({ kind }) => kind === "many-to-many");
    for (const navigation of [...referencesOf(entity), ...links]) {
      for (const foreignKey of foreignKeysOf(entity, navigation, keys)) note(entity, foreignKey, navigation);
    }
  }
  // A key that is a relation has the type of the key that it points at. The set grows while it is read.
  const owners = new Map(
    index.model.entities.flatMap((one) => one.properties.map((property) => [property, one] as const)),
  );
  for (const key of numberKeys) {
    const owner = owners.get(key);
    for (const {
      columns: [pair, ...more],
      target,
    } of owner ? referencesOf(owner) : []) {
      const far =
        pair?.property === key.name &&
        more.length === 0 &&
        index.propertyOfColumn(index.entity(target), pair.targetColumn);
      if (far && typeOf(far, database).valueType === "number") numberKeys.add(far);
    }
  }
  return { looseColumns, looseRelationships, numberKeys };
}

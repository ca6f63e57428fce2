import type { Engine } from "../../../catalog/catalog.js";
import type { Column } from "../../../catalog/column.js";
import type { Table } from "../../../catalog/table.js";
import type { Entity, Property } from "../../../model/entity.js";
import { referencesOf, type Navigation } from "../../../model/navigation.js";
import { looseComparison } from "../../shared/loose-comparison.js";
import { typeOf } from "../types/type-of.js";
import type { Keys } from "./keys.js";

/** Where the driver may give a foreign key otherwise than the key that it points at. */
export interface ForeignKeyValues {
  /** As `table.column`, the columns whose values only the database can match with their targets. */
  readonly looseColumns: readonly string[];
  /** The ids of the relationships over those columns. */
  readonly looseRelationships: ReadonlySet<string>;
  /** By table, the key columns that compare more strictly than their targets, with the SQL that makes them alike. */
  readonly strictKeys: ReadonlyMap<string, Readonly<Record<string, string>>>;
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

/** What follows a column in SQL to have it compare as its target does, unless it does so already. */
function comparisonSql(column: Column, target: Column, engine: Engine): string | undefined {
  if (engine === "postgres")
    return target.type.name === "character" && column.type.name !== "character" ? "::bpchar" : undefined;
  const collation = engine === "sqlite" ? /^(nocase|rtrim)$/i.exec(target.collation ?? "")?.[0] : undefined;
  return collation && column.collation === undefined ? ` collate ${collation}` : undefined;
}

export function foreignKeyValues(keys: Keys): ForeignKeyValues {
  const { index } = keys;
  const { database } = keys.orm;
  const looseColumns = new Set<string>();
  const looseRelationships = new Set<string>();
  const numberKeys = new Set<Property>();
  const strictKeys = new Map<string, Record<string, string>>();

  function note({ table, target, columns }: ForeignKey, { relationship, kind }: Navigation): void {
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
      const isLoose =
        own !== far ||
        (own === "string" && !printAlike(column, key.column)) ||
        looseComparison(database, table, column) !== undefined ||
        looseComparison(database, target.table, key.column) !== undefined;
      if (!isLoose) continue;
      looseColumns.add(`${table.name}.${name}`);
      looseRelationships.add(relationship);
      const findsRows = kind === "many-to-many" || table.primaryKey?.columns.includes(name);
      const sql = findsRows && comparisonSql(column, key.column, database.engine);
      if (sql) strictKeys.set(table.name, { ...strictKeys.get(table.name), [name]: sql });
    }
  }

  for (const entity of index.model.entities) {
    const links = entity.navigations.filter(({ kind }) => kind === "many-to-many");
    for (const navigation of [...referencesOf(entity), ...links]) {
      for (const foreignKey of foreignKeysOf(entity, navigation, keys)) note(foreignKey, navigation);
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
  return { looseColumns: [...looseColumns].sort(), looseRelationships, strictKeys, numberKeys };
}

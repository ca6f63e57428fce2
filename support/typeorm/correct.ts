// Applies corrections to one data source. They use what TypeORM 0.3 and 1.x have in common.
import {
  DataSource,
  EntitySchema,
  getMetadataArgsStorage,
  type SelectQueryBuilder,
  type ColumnOptions,
  type EntityMetadata,
  type EntityTarget,
  type ObjectLiteral,
  type ValueTransformer,
} from "typeorm";

export type Column = EntityMetadata["columns"][number];
export type Relation = EntityMetadata["relations"][number];
export type Selects = typeof SelectQueryBuilder<ObjectLiteral>;

/** What TypeORM has no option for. Columns go by the names of their properties. */
export interface Corrections {
  /** Properties whose columns migrations must not alter, because TypeORM cannot describe them. */
  unmanagedColumns?: string[];
  discriminatorValue?: string | number;
  comment?: string;
  /** Only the database can tell which rows its relations lead to. */
  joinsInSql?: boolean;
  /** Read from the new row after an insert. */
  readBack?: string[];
  /** SQL that gives a key before the insert, where the insert could not return it. */
  keyDefaults?: Record<string, string>;
  /** A trigger or a rule may put a new row into another table. */
  routesInserts?: boolean;
  /** Have a type of your choice, so their values are not converted. */
  keptAsStored?: string[];
  /** For columns that have none of their own. */
  transformers?: Record<string, ValueTransformer>;
}

export interface CorrectedEntity extends Corrections {
  /** The decorated class, or the schema. */
  entity: object;
  /** Takes back into migrations a table that the mapping keeps from a plain `DataSource`. */
  managed?: boolean;
}

/** What a correction works on. */
export interface Mapping {
  readonly dataSource: DataSource;
  readonly entities: ReadonlyMap<EntityMetadata, Partial<CorrectedEntity>>;
  /** Those of `entities`, each once, though subclasses share them. */
  readonly relations: ReadonlySet<Relation>;
  /** With the columns of link tables, and the copies that TypeORM makes of a column in several relations. */
  readonly columns: ReadonlySet<Column>;
  /** The column's options as they were written. */
  declared(column: Column): ColumnOptions | undefined;
  /** Gives the data source a subclass of its select query builder. */
  extendSelects(extend: (Base: Selects) => Selects): void;
}

export type Correction = (mapping: Mapping) => void;

/** A transformer that serves only under a plain `DataSource`, in place of a correction. */
export interface StandIn extends ValueTransformer {
  readonly standsInFor: "guard" | "time" | "flag";
}

/** Takes the column's stand-ins of that kind away, and says whether it had any. */
export function removeStandIns(column: Column, kind: StandIn["standsInFor"]): boolean {
  const all = [column.transformer ?? []].flat();
  const kept = all.filter((one) => !("standsInFor" in one) || one.standsInFor !== kind);
  if (kept.length < all.length) column.transformer = kept.length > 1 ? kept : kept[0];
  return kept.length < all.length;
}

/** Throws at start-up where the installed TypeORM lacks something that a correction replaces. */
export function requireMembers(owner: object, ...names: string[]): void {
  const missing = names.find((name) => !(name in owner));
  if (missing === undefined) return;
  throw new Error(
    `The generated support code does not fit this TypeORM, whose ${owner.constructor.name} has no ${missing}. ` +
      `Update Tablewright and generate again, or go back to the earlier TypeORM.`,
  );
}

/** A method as it is now, for the one that replaces it to call. */
export function original<Owner extends object, Name extends keyof Owner & string>(
  owner: Owner,
  name: Name,
): Owner[Name] {
  requireMembers(owner, name);
  return (owner[name] as () => unknown).bind(owner) as Owner[Name];
}

/** A subclass of one of TypeORM's classes, each of whose methods replaces one. */
export function overriding<Subclass extends { prototype: object }>(subclass: Subclass): Subclass {
  requireMembers(
    Object.getPrototypeOf(subclass.prototype),
    ...Object.getOwnPropertyNames(subclass.prototype),
  );
  return subclass;
}

// Every correction is applied from there.
requireMembers(DataSource.prototype, "buildMetadatas");

function entityTarget(entity: object): unknown {
  return entity instanceof EntitySchema ? entity.options.target : entity;
}

function partsOf(entities: Mapping["entities"]): Pick<Mapping, "entities" | "relations" | "columns"> {
  const relations = new Set([...entities.keys()].flatMap((entity) => entity.relations));
  const columns = new Set([
    ...[...entities.keys()].flatMap((entity) => entity.columns),
    ...[...relations].flatMap((relation) => [...relation.joinColumns, ...relation.inverseJoinColumns]),
  ]);
  return { entities, relations, columns };
}

/** Keeps a correction to these classes or schemas. */
export function onlyFor(listed: readonly object[], correction: Correction): Correction {
  const targets = new Set(listed.map(entityTarget));
  return (mapping) => {
    const entities = new Map([...mapping.entities].filter(([{ target }]) => targets.has(target)));
    correction({ ...mapping, ...partsOf(entities) });
  };
}

function declaredOptions({ target, propertyName }: Column, entity?: object): ColumnOptions | undefined {
  if (entity instanceof EntitySchema)
    return entity.options.columns[propertyName] as ColumnOptions | undefined;
  const { columns } = getMetadataArgsStorage();
  const isOwn = (one: { target: unknown; propertyName: string }): boolean =>
    one.target === target && one.propertyName === propertyName;
  return columns.find(isOwn)?.options;
}

function useSelects(dataSource: DataSource, Builder: Selects): void {
  // TypeORM's own method sets the builder up, and the subclass copies it.
  const create = original(dataSource, "createQueryBuilder");
  const createQueryBuilder = (...args: [EntityTarget<ObjectLiteral>, string]): unknown =>
    new Builder(create(...args));
  Object.assign(dataSource, { createQueryBuilder });
}

/** Corrects a data source whose metadata has just been built: every entity, or only those that are listed. */
export function correct(
  dataSource: DataSource,
  corrections: readonly Correction[],
  listed: readonly CorrectedEntity[],
  scope: "all" | "listed" = "all",
): void {
  const byTarget = new Map(listed.map((one) => [entityTarget(one.entity), one]));
  const covered = dataSource.entityMetadatas.filter(
    ({ target, isJunction }) => byTarget.has(target) || (scope === "all" && !isJunction),
  );
  if (covered.length === 0) return;
  const parts = partsOf(new Map(covered.map((entity) => [entity, byTarget.get(entity.target) ?? {}])));
  for (const column of parts.columns) {
    removeStandIns(column, "guard");
    column.transformer ??= byTarget.get(column.entityMetadata.target)?.transformers?.[column.propertyName];
  }
  const Usual = dataSource.createQueryBuilder().constructor as Selects;
  let Builder = Usual;
  const mapping: Mapping = {
    dataSource,
    ...parts,
    declared: (column) => declaredOptions(column, byTarget.get(column.target)?.entity),
    extendSelects(extend) {
      Builder = overriding(extend(Builder));
    },
  };
  for (const correction of corrections) correction(mapping);
  if (Builder !== Usual) useSelects(dataSource, Builder);
}

import {
  EntityComparator,
  ObjectHydrator,
  Utils,
  type Configuration,
  type Connection,
  type Dictionary,
  type EntityMetadata,
  type EntityProperty,
  type EventSubscriber,
  type MetadataStorage,
  type Platform,
} from "@mikro-orm/core";

export type Row = Dictionary<unknown>;

/** A class's name in MikroORM 6, and the class in 7. */
export type EntityRef = Parameters<MetadataStorage["get"]>[0];

export interface QueryOptions {
  readonly ctx?: object;
  readonly schema?: string;
  readonly fields?: readonly string[];
  readonly connectionType?: string;
}

export interface InsertResult {
  affectedRows: number;
  insertId?: unknown;
  row?: Row;
  rows?: Row[];
}

export function joinResults(results: readonly InsertResult[]): InsertResult {
  return {
    ...results[0],
    affectedRows: results.reduce((sum, { affectedRows }) => sum + affectedRows, 0),
    rows: results.flatMap(({ rows }) => rows ?? []),
  };
}

/** The part of a SQL driver that is the same in MikroORM 6 and 7. */
export interface SqlDriver {
  readonly config: Configuration;
  getPlatform(): Platform;
  getConnection(): Connection;
  getMetadata(): MetadataStorage;
  /** Runs once the entities are discovered, before there is an entity manager. */
  setMetadata(metadata: MetadataStorage): void;
  execute(sql: string, params: unknown[], method: string, ctx?: object, log?: object): Promise<unknown>;
  find(entity: EntityRef, where: Row, options?: QueryOptions): Promise<Row[]>;
  mapResult(row: Row, meta: EntityMetadata, ...more: unknown[]): Row | null;
  syncCollections(collections: Iterable<object>, options?: object): Promise<void>;
  mergeJoinedResult(rows: Row[], meta: EntityMetadata, joined: unknown[]): Row[];
  nativeInsertMany(entity: EntityRef, rows: Row[], options?: QueryOptions): Promise<InsertResult>;
}

export type DriverClass = new (config: Configuration) => SqlDriver;

/** Whether a correction is meant for an entity. */
export type Covers = (meta: EntityMetadata) => boolean;

/** Something that MikroORM gets wrong on this schema, and that no mapping option mends. */
export interface Correction {
  /** A subclass of the driver that gets it right. */
  readonly extend: (driver: DriverClass, covers?: Covers) => DriverClass;
  /** Makes a config without that subclass throw where it would go wrong. */
  readonly guard?: (config: Configuration, covers?: Covers) => void;
  /** The methods of MikroORM's own that it overrides or wraps, by their class. */
  readonly replaces?: Readonly<Partial<Record<"driver" | "comparator" | "hydrator", readonly string[]>>>;
}

/** The correction for the entities of these tables, and for no other. */
export function onlyFor(tables: readonly string[], { extend, guard, replaces }: Correction): Correction {
  const covers = ({ tableName, tptParent }: EntityMetadata & { tptParent?: EntityMetadata }): boolean =>
    tables.includes(tableName) || (tptParent !== undefined && covers(tptParent));
  return { extend: (driver) => extend(driver, covers), guard: (config) => guard?.(config, covers), replaces };
}

const version = Utils.getORMVersion();

function unsupported(problem: string): Error {
  return new Error(
    `The corrections in orm-corrections.ts cannot work on MikroORM ${version}, ${problem}. Generate them again with a newer Tablewright.`,
  );
}

/** Throws unless the installed release has these methods. */
export function requireMethods(holder: object, ...names: readonly string[]): void {
  const missing = names.find((name) => typeof (holder as Row)[name] !== "function");
  if (missing) throw unsupported(`which has no ${holder.constructor.name}.${missing}`);
}

/** Throws unless the installed release has all that the corrections replace. */
export function requireInternals(driver: object, corrections: readonly Correction[]): void {
  if (!/^[67]\./.test(version)) throw unsupported("since they are for 6 and 7");
  requireMethods(driver, "setMetadata");
  for (const { replaces } of corrections) {
    requireMethods(driver, ...(replaces?.driver ?? []));
    requireMethods(EntityComparator.prototype, ...(replaces?.comparator ?? []));
    requireMethods(ObjectHydrator.prototype, ...(replaces?.hydrator ?? []));
  }
}

const correctedDrivers = new WeakSet<object>();

/** A subclass of a driver with the corrections, for the `driver` option. */
export function correctDriver<Driver>(driver: Driver, corrections: readonly Correction[]): Driver {
  requireInternals((driver as DriverClass).prototype, corrections);
  const subclass = corrections.reduce((base, { extend }) => extend(base), driver as DriverClass);
  correctedDrivers.add(subclass.prototype);
  return subclass as Driver;
}

export function hasCorrections(config: Configuration): boolean {
  let prototype = Object.getPrototypeOf(config.getDriver());
  while (prototype && !correctedDrivers.has(prototype)) prototype = Object.getPrototypeOf(prototype);
  return prototype !== null;
}

/** For `discovery.afterDiscovered`: gives the corrections to whichever driver the config has chosen. */
export function correctAfterDiscovery(
  corrections: readonly Correction[],
): (metadata: MetadataStorage, platform: Platform) => void {
  return (_metadata, platform) => {
    const config = platform.getConfig();
    if (hasCorrections(config)) return;
    const driver = config.getDriver();
    Object.setPrototypeOf(driver, correctDriver(driver.constructor, corrections).prototype);
  };
}

/**
 * The error of a guard. Never throw it from a type or from `onInit`: MikroORM would think that it is still loading,
 * and overlook later changes to relations.
 */
export function refusal(problem: string): Error {
  return new Error(
    `${problem} Add "...ormOptions" from orm-options.ts to the config, after any "driver", as the generated data source does.`,
  );
}

export function subscribe(config: Configuration, subscriber: EventSubscriber): void {
  const subscribers = [...config.get("subscribers")];
  if (!subscribers.includes(subscriber)) config.set("subscribers", [...subscribers, subscriber]);
}

/** A correction that only sets up its own instance, which the guard therefore does too. */
export function configuring(
  configure: (config: Configuration, covers?: Covers) => void,
  replaces?: Correction["replaces"],
): Correction {
  return {
    replaces,
    extend: (Driver, covers) =>
      class extends Driver {
        override setMetadata(metadata: MetadataStorage): void {
          super.setMetadata(metadata);
          configure(this.config, covers);
        }
      },
    guard: configure,
  };
}

export function subscription(subscriber: EventSubscriber, replaces?: Correction["replaces"]): Correction {
  return configuring((config) => subscribe(config, subscriber), replaces);
}

/** Fills an object, of the class that `meta` describes, with a row. */
export type Hydrate = (entity: Row, meta: EntityMetadata, data: Row, ...more: unknown[]) => void;

/** A subscriber that wraps `hydrate` of the instance's own hydrator, when the first object is made. */
export function aroundHydration(wrapper: (usual: Hydrate, platform: Platform) => Hydrate): EventSubscriber {
  const wrapped = new WeakSet<object>();
  return {
    onInit({ em }) {
      const hydrator = em.config.getHydrator(em.getMetadata()) as unknown as { hydrate: Hydrate };
      if (wrapped.has(hydrator)) return;
      wrapped.add(hydrator);
      hydrator.hydrate = wrapper(hydrator.hydrate.bind(hydrator), em.getPlatform());
    },
  };
}

/** Passes each statement through `change`, and then through the config's own `onQuery`. */
export function onQuery(config: Configuration, change: (sql: string) => string): void {
  const next = config.get("onQuery");
  config.set("onQuery", (sql: string, params: readonly unknown[]) => next(change(sql), [...params]));
}

export function rewriting(change: (sql: string) => string): Correction {
  return configuring((config) => onQuery(config, change));
}

export function toStored({ customType }: EntityProperty, value: unknown, platform: Platform): unknown {
  return customType && value != null ? customType.convertToDatabaseValue(value, platform) : value;
}

export function isVersion6(): boolean {
  return version.startsWith("6.");
}

export function entityRef(meta: EntityMetadata): EntityRef {
  return (isVersion6() ? meta.className : meta.class) as EntityRef;
}

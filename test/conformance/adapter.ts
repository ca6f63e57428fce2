import type { Database } from "../../src/catalog/catalog.js";
import type { Column } from "../../src/catalog/column.js";
import type { Table } from "../../src/catalog/table.js";
import type { Config } from "../../src/index.js";
import type { Style } from "../../src/targets/target.js";
import type { Row } from "../support/databases.js";

/**
 * An entity as plain data: its own properties and getters, with the name of its class in `$class`. In what is
 * given to `save`, `$saved` marks a row that is in the database already.
 */
export interface Instance extends Row {
  $class: string;
  $saved?: boolean;
}

export interface FindOptions {
  /** The values that each property may have. */
  where?: Record<string, unknown[]>;
  /** Navigations to load, such as `carDriver.driver`. */
  with?: string[];
  /** Never given together with `with`. */
  limit?: number;
  /** One of the adapter's `strategies`. */
  strategy?: string;
}

/** What the harness asks of an ORM. It lives in the child process, and entities go by the name of their class. */
export interface Orm {
  /** From the ORM's own metadata: lines of entity, property, kind and target, parted by tabs. */
  navigations(): Promise<string[]>;
  /** The statements that the ORM proposes to make the database fit the models. */
  diff(): Promise<string[]>;
  /** The tables that the mapping hides from that diff, without views and link tables. */
  leftAlone(): Promise<string[]>;
  /** Runs `setUp`, then starts the transaction that every later call is part of. `close` rolls it back. */
  begin(setUp: string[]): Promise<void>;
  query(sql: string): Promise<Row[]>;
  /** Fresh from the database, never from an identity map. The objects are held, for the calls below. */
  find(entity: string, options?: FindOptions): Promise<object[]>;
  /** Saves or flushes the held objects. */
  store(): Promise<void>;
  /** Gives several held objects the same values, and saves them together. */
  changeAll(positions: number[], values: Row): Promise<void>;
  /** Each of these four does its job on one held object, and saves it. */
  change(position: number, values: Row): Promise<void>;
  remove(position: number): Promise<void>;
  /** Sets a navigation to null, or empties it. */
  unlink(position: number, navigation: string): Promise<void>;
  /** Gives a navigation the target that another held object has. */
  link(position: number, navigation: string, other: number): Promise<void>;
  /** Inserts new objects, several in one go, and holds them. */
  insert(entity: string, rows: Row[]): Promise<object[]>;
  /** Saves a graph of new objects as a user would, and returns its root. */
  save(graph: Instance): Promise<object>;
  close(): Promise<void>;
}

export interface Generated {
  /** The exports of `index.ts` and `data-source.ts`. */
  index: Record<string, unknown>;
  dataSource: Record<string, unknown>;
  /** Where set, the ORM is to be set up as a user's own data source would be: with the entities and this alone. */
  plain?: { url: string; product: string };
  /** Loads a package of the project, in the same module system as the generated code. */
  load(name: string): Promise<unknown>;
}

/** What an ORM does to every hand-written entity too. The laws of rows leave it be. */
export type OwnRule =
  /** A save writes null again for a navigation that was loaded as null. */
  | "rewrites-null-navigations"
  /** A loaded navigation wins over an edit of its foreign key property. */
  | "navigation-wins"
  /** The driver reads a time without a zone as local time, so one that the clocks skipped is an hour late. */
  | "reads-skipped-hour-late"
  /** Under a plain data source, an integer never equals the string that a `bigint` is read as, so such a navigation can only be joined. */
  | "mismatches-key-types"
  /** A save writes a loaded navigation again if the column that it points at is a foreign key too. */
  | "rewrites-nested-keys"
  /** Without RETURNING, an insert must give a key whose default is only `''` or 0. */
  | "needs-placeholder-keys";

export interface Adapter {
  /** For the names of tests, such as `TypeORM 1`. */
  title: string;
  target: { name: Extract<Config["target"], string>; version?: string };
  styles: readonly Style[];
  /** The ways to load a navigation, the default first. */
  strategies: readonly string[];
  /** The folder of each package that the generated code imports. */
  packages: Record<string, string>;
  /** The Node.js to run it with. Default: this one. */
  node?: string;
  /** A table-per-type subtype may extend its base, with no navigation between the two. */
  inheritsTables?: boolean;
  /** It refuses to load a row whose polymorphic owner is of a type that the config does not list, so none is seeded. */
  refusesUnlistedOwners?: boolean;
  ownRules: readonly OwnRule[];
  /** It gives PostgreSQL's time `infinity` as that number, where the property is declared a Date. */
  readsInfinityAsNumber?: boolean;
  /** Whether the driver gives this text column as parsed JSON, so that it is compared as JSON. */
  parsesAsJson?(column: Column, table: Table, database: Database): boolean;
  /** Beyond the harness's own, such as `experimentalDecorators`. */
  compilerOptions(style: Style): Record<string, unknown>;
  /** Connects. It is sent to the child process as text, so it may use nothing from outside its own body. */
  open(generated: Generated): Promise<Orm>;
}

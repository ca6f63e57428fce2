import { z } from "zod";
import type { Catalog } from "../../catalog/catalog.js";

const text = z.string();
const texts = z.array(text);
const maybeText = text.optional();
const flag = z.boolean().optional();
const integer = z.int().optional();
const qualified = { schema: text, name: text };
const deferrable = z.enum(["immediate", "deferred"]).optional();
const action = z.enum(["NO ACTION", "RESTRICT", "CASCADE", "SET NULL", "SET DEFAULT"]).optional();

const columnType = z.strictObject({
  raw: text,
  name: text,
  length: z.union([z.int(), z.literal("max")]).optional(),
  precision: integer,
  scale: integer,
  dimensions: z.int().min(1).max(64).optional(),
  values: texts.optional(),
  enum: z.strictObject(qualified).optional(),
  domain: z.strictObject({ ...qualified, notNull: flag, hasDefault: flag }).optional(),
  unsigned: flag,
  zerofill: flag,
  displayWidth: integer,
  srid: integer,
});

const columnDefault = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("null"), sql: text }),
  z.strictObject({
    kind: z.literal("literal"),
    sql: text,
    value: text,
    form: z.enum(["string", "number", "boolean"]),
  }),
  z.strictObject({ kind: z.literal("expression"), sql: text }),
  z.strictObject({ kind: z.literal("sequence"), sql: text }),
  z.strictObject({ kind: z.literal("unknown") }),
]);

const column = z.strictObject({
  name: text,
  type: columnType,
  nullable: z.boolean(),
  default: columnDefault.optional(),
  identity: z.enum(["always", "by-default", "serial", "auto-increment", "rowid"]).optional(),
  identitySequence: z
    .strictObject({ start: z.string().regex(/^-?\d+$/), increment: z.string().regex(/^-?\d+$/) })
    .optional(),
  generated: z.strictObject({ expression: maybeText, stored: z.boolean() }).optional(),
  invisible: flag,
  onUpdate: maybeText,
  collation: maybeText,
  charset: maybeText,
  nondeterministic: flag,
  comment: maybeText,
});

const indexPart = z.strictObject({
  column: maybeText,
  expression: maybeText,
  descending: flag,
  prefixLength: integer,
  modifiers: maybeText,
});

const index = z.strictObject({
  name: maybeText,
  parts: z.array(indexPart),
  unique: z.boolean(),
  constraint: flag,
  filter: maybeText,
  method: maybeText,
  includedColumns: texts.optional(),
  parameters: maybeText,
  unusable: flag,
  invisible: flag,
  nullsNotDistinct: flag,
  withoutOverlaps: flag,
  deferrable,
});

const primaryKey = z.strictObject({
  name: maybeText,
  columns: texts.min(1),
  deferrable,
  includedColumns: texts.optional(),
  parameters: maybeText,
  withoutOverlaps: flag,
});

const foreignKey = z.strictObject({
  name: maybeText,
  columns: texts.min(1),
  target: z.strictObject(qualified),
  targetColumns: texts,
  onDelete: action,
  onUpdate: action,
  setsSomeColumns: flag,
  deferrable,
  unverified: flag,
});

const table = z.strictObject({
  ...qualified,
  kind: z.enum(["table", "partitioned", "foreign", "virtual", "view", "materialized-view"]),
  columns: z.array(column),
  primaryKey: primaryKey.optional(),
  indexes: z.array(index),
  foreignKeys: z.array(foreignKey),
  checks: z.array(z.strictObject({ name: maybeText, expression: text, unverified: flag, noInherit: flag })),
  exclusions: z.array(z.strictObject({ name: text, definition: text })).optional(),
  periodForeignKeys: texts.optional(),
  inherits: flag,
  comment: maybeText,
  storageEngine: maybeText,
  charset: maybeText,
  collation: maybeText,
  withoutRowid: flag,
  strict: flag,
  hasTriggers: flag,
  hasInsertTrigger: flag,
  routesInserts: flag,
  hasUpdateTrigger: flag,
  systemVersioned: flag,
});

const catalog = z.strictObject({
  engine: z.enum(["postgres", "mysql", "sqlite", "mssql"]),
  product: z.enum(["PostgreSQL", "MySQL", "MariaDB", "SQLite", "SQL Server"]),
  version: text,
  defaultSchema: text,
  schemas: texts,
  tables: z.array(table),
  namesakes: z.array(z.strictObject(qualified)).optional(),
  enums: z.array(z.strictObject({ ...qualified, values: texts, comment: maybeText })),
  lookups: z
    .array(
      z.strictObject({
        ...qualified,
        value: text,
        label: text,
        rows: z.array(z.strictObject({ value: text, label: text })),
      }),
    )
    .optional(),
  warnings: z.array(z.strictObject({ code: text, object: text, message: text })),
});

/** Each path into a type with each value that it may have. Flat, as the compiler stops comparing at some depth. */
type Leaves<T, Path extends string = ""> = T extends readonly (infer Item)[]
  ? Leaves<Item, `${Path}[]`>
  : T extends object
    ? { [Key in keyof T & string]: Leaves<T[Key], `${Path}.${Key}`> }[keyof T & string]
    : [Path, T];

type Differences<A, B> = Exclude<Leaves<A>, Leaves<B>> | Exclude<Leaves<B>, Leaves<A>>;

type Mismatches = Differences<z.infer<typeof catalog>, Catalog>;

/** When the schema and the `Catalog` type differ, this fails to compile with an error that names the path. */
export const catalogSchema: [Mismatches] extends [never] ? z.ZodType<Catalog> : Mismatches = catalog;

import { z } from "zod";
import type { PlainData } from "../model/orm-options.js";
import type { ModelConfig } from "../normalize/options.js";

export const text = z.string().min(1);
const names = z.array(text).min(1);
const constant = z.union([z.string(), z.number()]);
const kind = z.enum(["one-to-one", "one-to-many"]).optional();
const navigationNames = { name: text.optional(), inverse: text.optional() };

const naming = z.strictObject({
  classCase: z.enum(["pascal", "preserve"]).optional(),
  propertyCase: z.enum(["camel", "pascal", "snake", "preserve"]).optional(),
  fileCase: z.enum(["kebab", "pascal", "camel", "snake"]).optional(),
  fileSuffix: z.string().optional(),
  schemaFolders: z.boolean().optional(),
  stripPrefixes: z.array(text).optional(),
  irregular: z.record(z.string(), text).optional(),
  inflect: z.boolean().optional(),
});

const type = z.union([
  text,
  z.strictObject({ type: text, from: text, import: z.union([text, names]).optional() }),
]);

function isPlainData(value: unknown, holders: readonly unknown[] = []): boolean {
  if (typeof value !== "object" || value === null)
    return value === null || ["string", "boolean"].includes(typeof value) || Number.isFinite(value);
  const isPlain = Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value));
  if (!isPlain || holders.includes(value)) return false;
  const items: unknown[] = Array.isArray(value) ? [...value] : Object.values(value);
  return items.every((item) => isPlainData(item, [...holders, value]));
}

const options = z.record(
  z.string(),
  z.custom<PlainData>(
    (value) => isPlainData(value),
    "expected plain data, as in JSON. Write any other option into the generated file, where it is kept",
  ),
);

const columnSettings = z.strictObject({
  role: z.literal(["created", "updated", "deleted", "version", "computed", false]).optional(),
  hidden: z.boolean().optional(),
  type: type.optional(),
  options: options.optional(),
});

const column = z.union([z.literal(false), columnSettings.extend({ name: text.optional() })]);

const navigation = z.union([text, z.literal(false), z.strictObject({ omit: z.enum(["this", "both"]) })]);

const table = z.strictObject({
  name: text.optional(),
  file: text.optional(),
  key: names.optional(),
  columns: z.record(z.string(), column).optional(),
  link: z.enum(["entity", "many-to-many", "both"]).optional(),
  navigations: z.record(z.string(), navigation).optional(),
  enum: z.strictObject({ value: text, label: text, name: text.optional() }).optional(),
});

const reference = z.strictObject({
  table: text,
  columns: names,
  target: text,
  targetColumns: names.optional(),
  where: z.record(z.string(), constant).optional(),
  kind,
  ...navigationNames,
});

const polymorphic = z.strictObject({
  table: text,
  idColumn: text,
  typeColumn: text.optional(),
  owners: z
    .array(z.strictObject({ table: text, value: constant.optional(), kind, ...navigationNames }))
    .min(1),
  name: text.optional(),
});

const relations = z.strictObject({
  infer: z.boolean().optional(),
  references: z.array(reference).optional(),
  oneOf: z.array(z.strictObject({ table: text, columns: names, name: text.optional() })).optional(),
  polymorphic: z.array(polymorphic).optional(),
});

const subclass = z.strictObject({
  value: constant,
  columns: z.array(text).optional(),
  referencedBy: z.array(z.strictObject({ table: text, columns: names })).optional(),
});

const inheritance = z.discriminatedUnion("strategy", [
  z.strictObject({
    strategy: z.literal("table-per-hierarchy"),
    table: text,
    discriminator: text,
    value: constant.optional(),
    subclasses: z.record(z.string(), subclass),
  }),
  z.strictObject({
    strategy: z.literal("table-per-type"),
    table: text,
    subtypes: names,
    name: text.optional(),
  }),
  z.strictObject({
    strategy: z.literal("table-per-concrete-class"),
    name: text,
    tables: names,
    columns: names.optional(),
  }),
]);

export const modelConfigSchema = z.strictObject({
  naming: naming.optional(),
  types: z.record(z.string(), type).optional(),
  enums: z.enum(["enum", "union"]).optional(),
  columns: z.record(z.string(), columnSettings).optional(),
  navigations: z.record(z.string(), z.strictObject({ options: options.optional() })).optional(),
  tables: z.record(z.string(), table).optional(),
  relations: relations.optional(),
  inheritance: z.array(inheritance).optional(),
}) satisfies z.ZodType<ModelConfig>;

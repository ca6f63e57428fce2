import { z } from "zod";
import { targetNames } from "../targets/registry.js";
import { modelConfigSchema, text } from "./model-config-schema.js";

export const callback = z.custom((value) => typeof value === "function", "expected a function");

export const helpersSchema = z.record(z.string(), callback);

const targetName = z.enum(targetNames);
const version = z.union([
  z.number().positive(),
  z.string().regex(/^\d+(\.\d+)*$/, "expected a version such as 7"),
]);

const newNames = z.record(z.string(), text);

export const configSchema = modelConfigSchema.extend({
  source: z.string().optional(),
  out: text.optional(),
  target: z.union([targetName, z.strictObject({ name: targetName, version: version.optional() })]).optional(),
  style: z.enum(["schema", "decorators"]).optional(),
  importExtension: z.enum([".js", "", ".ts"]).optional(),
  edition: z.literal([1, 2, 3]).optional(),
  safeguards: z.union([z.enum(["needed", "all"]), z.array(text)]).optional(),
  timeZone: z.enum(["UTC", "utc", "local"]).optional(),
  schemas: z.array(text).optional(),
  include: z.array(text).optional(),
  exclude: z.array(text).optional(),
  templates: text.optional(),
  helpers: z.union([text, helpersSchema]).optional(),
  hooks: z.strictObject({ model: callback.optional(), format: callback.optional() }).optional(),
  silence: z.array(text).optional(),
  renames: z
    .strictObject({ tables: newNames.optional(), columns: z.record(z.string(), newNames).optional() })
    .optional(),
});

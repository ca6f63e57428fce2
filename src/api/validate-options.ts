import { z } from "zod";
import { callback, configSchema } from "../config/config-schema.js";
import { validate } from "../config/validate.js";

const optionsSchema = configSchema.extend({
  cwd: z.string().optional(),
  config: z.union([z.string(), z.literal(false)]).optional(),
  envFile: z.string().min(1).optional(),
  timeout: z.number().positive().optional(),
  signal: z.instanceof(AbortSignal).optional(),
  onProgress: callback.optional(),
  dryRun: z.boolean().optional(),
  force: z.boolean().optional(),
  sample: z.boolean().optional(),
  all: z.boolean().optional(),
  adopt: z.boolean().optional(),
});

/** Checks what a program passed to the library, as yargs does for the command line. */
export function validateOptions(options: unknown): void {
  validate(optionsSchema, options, "options");
}

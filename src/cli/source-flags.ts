import type { Argv } from "yargs";
import type { SourceOptions } from "../api/options.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";

export interface SourceFlags {
  readonly source?: string;
  readonly config?: string;
  readonly "env-file"?: string;
  readonly schema?: string[];
  readonly include?: string[];
  readonly exclude?: string[];
  readonly timeout?: number;
  readonly verbose?: boolean;
}

/** yargs collects a repeated flag into a list. For one that takes a single value, the last wins. */
export function last<Value>(value: Value | Value[]): Value {
  return Array.isArray(value) ? (value.at(-1) as Value) : value;
}

function notBlank(text: string): string {
  if (text.trim() === "") throw new TablewrightError("A flag was given an empty value.");
  return text;
}

export const pathFlag = {
  type: "string",
  requiresArg: true,
  coerce: (value: string | string[]): string => notBlank(last(value)),
} as const;

export function seconds(flag: string): (value: number | number[]) => number {
  return (given) => {
    const value = last(given);
    // A day is beyond any use, and far below where Node's timers overflow.
    if (value > 0 && value <= 86_400) return value;
    throw new TablewrightError(`${flag} takes a number of seconds above 0, up to 86400.`);
  };
}

const globs = {
  type: "string",
  array: true,
  requiresArg: true,
  coerce: (values: string[]) => values.map(notBlank),
} as const;

/** What every command that reads a database takes. */
export function withSourceFlags(parser: Argv): Argv<SourceFlags> {
  return parser
    .positional("source", {
      type: "string",
      describe: "A connection string, a SQLite file or a snapshot",
      defaultDescription: "the config's source, then DATABASE_URL, then .env",
    })
    .options({
      config: { ...pathFlag, describe: "The config file", defaultDescription: "tablewright.config.*" },
      "env-file": { ...pathFlag, describe: "Take DATABASE_URL and other variables from this file" },
      schema: { ...globs, describe: "Read only these schemas (a glob; repeatable)" },
      include: { ...globs, describe: "Take only these tables (a glob; repeatable)" },
      exclude: { ...globs, describe: "Leave out these tables (a glob; repeatable)" },
      timeout: {
        type: "number",
        requiresArg: true,
        coerce: seconds("--timeout"),
        describe: "Seconds to wait for the database",
        defaultDescription: "30",
      },
    })
    .middleware(async ({ "env-file": envFile }) => {
      if (envFile !== undefined) await (await import("../api/settings.js")).loadEnvFile(envFile);
    });
}

export function sourceOptions({
  source,
  config,
  "env-file": envFile,
  schema,
  include,
  exclude,
  timeout,
}: SourceFlags): SourceOptions {
  return { source, config, envFile, schemas: schema, include, exclude, timeout };
}

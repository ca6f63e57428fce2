import { dirname, resolve } from "node:path";
import type { Config } from "../config/config.js";
import { defaultSource, sourceInEnvFile, type Source } from "../config/default-source.js";
import type { EditionDefaults } from "../config/editions.js";
import { findConfig } from "../config/find-config.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import type { GenerateOptions } from "./options.js";
import { rememberedChoices } from "./remembered-choices.js";

/** The caller's options over the config file over the defaults, with every path absolute. */
export interface Settings extends Omit<GenerateOptions, "source"> {
  readonly source: Source;
  readonly cwd: string;
  readonly out: string;
  readonly timeout: number;
  /** The caller, not the config file, chose the schemas or tables. */
  readonly isNarrowed: boolean;
}

/** The settings once the edition is known. */
export interface EditionSettings extends Settings {
  readonly defaults: EditionDefaults;
}

/** The entries that are given, with their paths made absolute. */
function anchored<Options extends Config>(options: Options, folder: string): Options {
  const entries = Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]: [string, unknown]) => {
      const isPath = typeof value === "string" && ["out", "templates", "helpers"].includes(key);
      return [key, isPath ? resolve(folder, value) : value];
    });
  return Object.fromEntries(entries) as Options;
}

/** `--target` names the ORM only, so the version that the config gives for that same ORM still holds. */
function targetOf({ target }: Config, file: Config): Config["target"] {
  const isSame = typeof file.target === "object" && file.target.name === target;
  return isSame ? file.target : (target ?? file.target);
}

/** For a process of our own: gives it the file's variables, which the config file and the drivers may read. */
export async function loadEnvFile(path: string): Promise<void> {
  Object.assign(process.env, (await import("../config/read-env-file.js")).readVariables(resolve(path)));
}

export async function resolveSettings(options: GenerateOptions): Promise<Settings> {
  const cwd = resolve(options.cwd ?? "");
  const named = options.config ?? findConfig(cwd);
  const path = named ? resolve(cwd, named) : undefined;
  const file = path ? await (await import("../config/load-config.js")).loadConfig(path) : {};
  const configFolder = path ? dirname(path) : cwd;

  async function source(): Promise<Source> {
    // An unset shell variable gives this, and falling back could read another database than was meant.
    if (options.source?.trim() === "") throw new TablewrightError("The connection string is empty.");
    if (options.source !== undefined) return { text: options.source, folder: cwd };
    if (file.source?.trim()) return { text: file.source, folder: configFolder };
    if (options.envFile !== undefined) return sourceInEnvFile(resolve(cwd, options.envFile));
    return defaultSource(cwd, [cwd, configFolder]);
  }

  const given = {
    out: resolve(configFolder, "src/entities"),
    timeout: 30,
    ...anchored(file, configFolder),
    ...anchored(options, cwd),
    target: targetOf(options, file),
  };
  return {
    ...given,
    ...rememberedChoices(given.out, given),
    cwd,
    source: await source(),
    isNarrowed: [options.schemas, options.include, options.exclude].some((globs) => globs?.length),
  };
}

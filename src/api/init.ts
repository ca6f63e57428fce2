import { existsSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { editions } from "../config/editions.js";
import { findConfig } from "../config/find-config.js";
import { starterConfig, type StarterParts } from "../config/starter-config.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { adviceContext, type AdviceContext } from "../inspect/advice/advice-context.js";
import { suggestColumnSettings } from "../inspect/advice/column-settings.js";
import { sureReferences } from "../inspect/advice/references.js";
import { commonPrefix } from "../inspect/config-hints.js";
import { starterLines, type Suggestions } from "../inspect/starter-lines.js";
import type { ModelConfig } from "../normalize/options.js";
import { openOutputFolder } from "../sync/output-folder.js";
import { buildModel } from "./build-model.js";
import { chooseEdition } from "./choose-edition.js";
import { chooseTarget } from "./choose-target.js";
import type { SourceOptions } from "./options.js";
import { readCatalog, selectForFolder } from "./read-catalog.js";
import { rememberedChoices } from "./remembered-choices.js";
import { readState } from "./saved-state.js";
import { resolveSettings, type Settings } from "./settings.js";
import { writeNewFiles } from "./starter-files.js";

export interface InitResult {
  readonly path: string;
  /** Absent where no database was read. */
  readonly suggestions?: Suggestions;
  /** Why the database of the environment, which the caller did not ask for, was not read. */
  readonly problem?: string;
  /** The source was given, but is no file, and so is not in the config. */
  readonly omitsSource?: boolean;
}

/** Seconds to wait for a database that nobody asked for. */
const briefWait = 10;

function newConfigPath(cwd: string, named: SourceOptions["config"]): string {
  const path = resolve(cwd, named || "tablewright.config.ts");
  const existing = named ? [path].find(existsSync) : findConfig(cwd);
  if (existing !== undefined)
    throw new TablewrightError(`${existing} exists already.`, {
      hint: "Edit it, or move it away to start afresh.",
    });
  if (/\.m?[jt]s$/.test(path)) return path;
  throw new TablewrightError(`init cannot write ${path}.`, {
    hint: "Name a file that ends in .ts, .mts, .js or .mjs.",
  });
}

/** Each kind is found in the model that those before it give, so that they hold together. */
async function suggest(settings: Settings): Promise<Suggestions> {
  const { reserved } = await chooseTarget(settings);
  const catalog = await readCatalog(settings);
  const folder = await openOutputFolder(settings.out, { readOnly: true, force: true });
  const defaults = editions[chooseEdition(undefined, folder).edition];
  const inEdition = { ...settings, defaults, isNarrowed: false };
  const selection = await selectForFolder(catalog, readState(folder.state), inEdition);
  async function contextUnder(config: ModelConfig): Promise<AdviceContext> {
    const { model } = await buildModel(selection, { ...inEdition, ...config }, { reserved });
    return adviceContext(selection.catalog, model, config.naming);
  }

  const prefix = commonPrefix((await contextUnder({})).model);
  const naming = prefix === undefined ? {} : { stripPrefixes: [prefix] };
  const references = sureReferences(await contextUnder({ naming }));
  const relations = { references: references.flatMap(({ config }) => config?.relations?.references ?? []) };
  return { prefix, references, columns: suggestColumnSettings(await contextUnder({ naming, relations })) };
}

/** `init` needs no database, so one that only the environment names may be missing or out of reach. */
async function suggestIfPossible(options: SourceOptions): Promise<Omit<InitResult, "path">> {
  const { source, envFile, schemas, include, exclude, timeout } = options;
  const isAskedFor = [source, envFile, schemas, include, exclude, timeout].some((one) => one !== undefined);
  let settings: Settings | undefined;
  try {
    settings = await resolveSettings({
      ...options,
      config: false,
      timeout: isAskedFor ? timeout : briefWait,
    });
    return { suggestions: await suggest(settings) };
  } catch (error) {
    if (isAskedFor || !(error instanceof TablewrightError)) throw error;
    return settings ? { problem: error.message } : {};
  }
}

/** Writes a commented config file, with what the database suggests if there is one. */
export async function init(options: SourceOptions): Promise<InitResult> {
  const cwd = resolve(options.cwd ?? "");
  const path = newConfigPath(cwd, options.config);
  const fromConfig = (file: string): string => relative(dirname(path), file).replaceAll("\\", "/") || ".";
  const out = options.out === undefined ? resolve(dirname(path), "src/entities") : resolve(cwd, options.out);
  const { suggestions, problem } = await suggestIfPossible({ ...options, out });

  // Only a file is named, since no test could tell every string that holds a password.
  const file = options.source && resolve(cwd, options.source.replace(/^(sqlite3?|file):/i, ""));
  const source = file && existsSync(file) ? fromConfig(file) : undefined;
  // The config beats what a folder remembers, and so must not name another ORM than the folder has.
  const { target, style } = suggestions || options.out !== undefined ? rememberedChoices(out, {}) : {};
  const { schemas, include, exclude } = options;
  const parts: StarterParts = {
    source,
    out: fromConfig(out),
    target: typeof target === "object" ? target.name : target,
    style,
    ...(suggestions && starterLines(suggestions, { schemas, include, exclude })),
  };
  writeNewFiles(new Map([[path, starterConfig(parts)]]));
  return { path, suggestions, problem, omitsSource: options.source !== undefined && source === undefined };
}

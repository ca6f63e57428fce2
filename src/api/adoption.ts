import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Engine } from "../catalog/catalog.js";
import { codeOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import type { Warning } from "../diagnostics/warning.js";
import { foldersUpFrom } from "../files/folders-up-from.js";
import type { SourceModule } from "../render/source-module.js";
import type { Adoption } from "../sync/manifest.js";
import type { OutputFolder } from "../sync/output-folder.js";
import type { FolderSurvey } from "../sync/survey-folder.js";
import type { Run } from "./run.js";

const entityDecorator = /^\s*@(View)?Entity\(/m;
const connection = /\bnew DataSource\(|\bTypeOrmModule\s*\.forRoot|\bcreateConnection\b[^]*["']typeorm["']/;

/** A generated folder that has lost its manifest. */
function wasGenerated({ unrecorded }: FolderSurvey): boolean {
  return (
    unrecorded.has("data-source.ts") && /^export const entities\b/m.test(unrecorded.get("index.ts") ?? "")
  );
}

/** A folder with entities and no manifest is taken over only on request. */
export function checkAdoption(
  { manifest, path }: OutputFolder,
  survey: FolderSurvey,
  { settings, target }: Run,
): void {
  if (manifest) return;
  const found = [...survey.unrecorded].filter(
    ([, text]) => entityDecorator.test(text) && /["']typeorm["']/.test(text),
  );
  if (settings.adopt && (target.name !== "typeorm" || target.style !== "decorators")) {
    throw new TablewrightError("--adopt takes over TypeORM entities with decorators, and no other kind.", {
      hint: "Use it with --target typeorm --style decorators, or with neither.",
    });
  }
  if (settings.adopt && found.length === 0) {
    throw new TablewrightError(`${path} has no TypeORM entities with decorators to adopt.`, {
      hint: "Name their folder with --out.",
    });
  }
  // A generated folder that has lost its manifest has messages of its own.
  if (settings.adopt || settings.force || wasGenerated(survey) || found.length === 0) return;
  const which =
    found.length === 1
      ? `the entity in ${found[0]?.[0]}`
      : `${found.length} entities, such as ${found[0]?.[0]},`;
  throw new TablewrightError(
    `${path} already has ${which} that Tablewright did not generate. Nothing was written.`,
    {
      hint: "Run with --adopt to take them over with their names and code. Add --dry-run to see the result first.",
    },
  );
}

/** Whether anything in the folder or below connects to the database: its code, or an `ormconfig` file. */
function connectsIn(folder: string): boolean {
  try {
    return readdirSync(folder, { withFileTypes: true }).some((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return !/^(\.|node_modules$)/.test(entry.name) && connectsIn(path);
      if (entry.name.startsWith("ormconfig.")) return true;
      return entry.isFile() && /\.[cm]?[jt]s$/.test(path) && connection.test(readFileSync(path, "utf8"));
    });
  } catch (error) {
    // A project may hold a folder that only another user can read, such as that of its database.
    if (codeOf(error) === undefined) throw error;
    return false;
  }
}

function hasDataSource(out: string): boolean {
  return connectsIn(foldersUpFrom(out).find((folder) => existsSync(join(folder, "package.json"))) ?? out);
}

/**
 * What the run that adopts a folder learns of the application, and later runs remember. Entities that lean on a
 * naming strategy have a data source that gives it, wherever that lies.
 */
export function adoptionOf(
  { manifest, path, settings }: OutputFolder,
  survey: FolderSurvey,
  engine: Engine,
  needsNamingStrategy: boolean,
): Adoption {
  if (manifest || wasGenerated(survey)) return rememberedAdoption(settings);
  // Without a transformer, the drivers read a time that has no zone as local. SQLite's does not.
  const convertsTimes = [...survey.unrecorded.values()].some((text) =>
    /\btransformer: [^\n]*utc/i.test(text),
  );
  return {
    origin: "adopted",
    dataSource: needsNamingStrategy || hasDataSource(path) ? "own" : undefined,
    timeZone: engine === "sqlite" || convertsTimes ? undefined : "local",
  };
}

export function rememberedAdoption({ origin, dataSource, timeZone }: Adoption = {}): Adoption {
  return { origin, dataSource, timeZone };
}

/** Whether this run or an earlier one took the folder over from the user. */
export function isAdoptedFolder({ manifest }: OutputFolder, survey: FolderSurvey): boolean {
  return manifest ? manifest.settings.origin === "adopted" : !wasGenerated(survey);
}

export function* withoutDataSource(modules: Iterable<SourceModule>): Generator<SourceModule> {
  for (const module of modules) if (module.frame !== "data-source") yield module;
}

/** A class that the user wrote does not get the options that keep migrations off its table. */
export function withAdoptionCaveat(warnings: readonly Warning[], { origin }: Adoption): readonly Warning[] {
  if (origin !== "adopted") return warnings;
  const caveat = "An adopted class is not marked: check a migration, and add synchronize: false if need be.";
  return warnings.map((one) =>
    one.code.endsWith("-left-alone") ? { ...one, message: `${one.message} ${caveat}` } : one,
  );
}

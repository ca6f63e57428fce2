import { join } from "node:path";
import { once } from "../collections/memoize.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { warning, type Warning } from "../diagnostics/warning.js";
import { checkpoint } from "./checkpoint.js";
import { encodedLike } from "./content-hash.js";
import { backupPath, isSafePath, lookAt } from "./disk/paths.js";
import type { GeneratedFile } from "./generated-file.js";
import { lineEndOf } from "./line-ends.js";
import {
  manifestName,
  type FolderSettings,
  type JsonObject,
  type JsonValue,
  type Manifest,
} from "./manifest.js";
import type { OutputFolder } from "./output-folder.js";
import { planFile, type FilePlan } from "./plan-file.js";
import { keepImported, planOrphan, type WaitingFile } from "./plan-orphan.js";
import { canonicalJson, printManifest } from "./print-manifest.js";
import { changesOfSettings, summarizeChanges } from "./summarize-changes.js";
import type { Change, Conflict, PlannedFile, SyncPlan } from "./sync-plan.js";

export type { Change, Conflict, PlannedFile, SyncPlan } from "./sync-plan.js";

export interface PlanOptions {
  /** Saved in the manifest for the next run, as `state` is. */
  readonly settings: FolderSettings;
  readonly state?: JsonValue | undefined;
  /** The manifest's own stays if this is not given. */
  readonly absent?: JsonObject | undefined;
  /** By recorded path. */
  readonly waiting?: ReadonlyMap<string, WaitingFile> | undefined;
  readonly force?: boolean | undefined;
  /** Those of earlier stages, which the plan's own follow. */
  readonly warnings?: readonly Warning[] | undefined;
  readonly changes?: readonly Change[] | undefined;
  readonly conflicts?: readonly Conflict[] | undefined;
  /** New names of entities by their old ones, which the report does not take for one gone and one added. */
  readonly renamed?: ReadonlyMap<string, string> | undefined;
  /** New text for files of the user's own, which refer to something that is renamed or moved. */
  readonly rewrites?: ReadonlyMap<string, string> | undefined;
  readonly signal?: AbortSignal | undefined;
  /** Called before each file, with the number that are done. */
  readonly onFile?: (done: number) => void;
}

function checkPaths(files: readonly GeneratedFile[]): void {
  const seen = new Map<string, string>();
  for (const { path } of files) {
    if (!isSafePath(path)) {
      throw new TablewrightError(`${JSON.stringify(path)} is not a path for a file in the output folder.`, {
        hint: "Use a relative path with forward slashes and no `..`, and leave .tablewright.json to Tablewright.",
      });
    }
    const twin = seen.get(path.toLowerCase());
    if (twin !== undefined) {
      throw new TablewrightError(`Two generated files, ${twin} and ${path}, would share one path.`, {
        hint: "Give one of them another name. Some file systems ignore case.",
      });
    }
    seen.set(path.toLowerCase(), path);
  }
}

/** An older format, `inputs`, or a kept file that the user has deleted, is not worth a change to the manifest. */
function differs(old: Manifest, next: Manifest): boolean {
  if (changesOfSettings(old.settings, next.settings).length > 0) return true;
  for (const [path, record] of next.files) {
    const previous = old.files.get(path);
    // Support code that stayed for an import's sake becomes kept by an edit alone.
    const isSpared = record.kept && path.startsWith("support/");
    if (previous?.hash !== record.hash || (previous.kept !== record.kept && !isSpared)) return true;
  }
  if (canonicalJson(old.absent) !== canonicalJson(next.absent)) return true;
  const isForgotten = [...old.files].some(([path, { kept }]) => !kept && !next.files.has(path));
  return isForgotten || (old.state !== next.state && canonicalJson(old.state) !== canonicalJson(next.state));
}

/** They take a while to work out, and so are added only to a manifest that is written. */
function withFacts(manifest: Manifest, generated: readonly GeneratedFile[]): Manifest {
  const files = new Map(manifest.files);
  for (const { path, facts } of generated) {
    const record = files.get(path);
    if (record) files.set(path, { ...record, facts: undefined, constraints: undefined, ...facts?.() });
  }
  return { ...manifest, files };
}

function planManifest(folder: OutputFolder, next: Manifest, lineEnd: () => string): PlannedFile {
  const before = lookAt(folder.path, manifestName);
  if (before.kind !== "file")
    return { path: manifestName, outcome: "created", after: encodedLike(lineEnd(), printManifest(next)) };
  // The project's formatter may have indented it otherwise.
  const start = before.bytes.toString("utf8", 0, 200);
  const after = encodedLike(start, printManifest(next, /^[ \t]+(?=")/m.exec(start)?.[0]));
  const backup = folder.damage === undefined ? undefined : backupPath(folder.path, manifestName);
  return { path: manifestName, outcome: "updated", before, after, backup };
}

/** The recorded path of a file whose name changes in case only, unless both names are files of their own. */
function formerPath(folder: OutputFolder, path: string, candidate: string | undefined): string | undefined {
  if (candidate === undefined || folder.manifest?.files.has(path)) return undefined;
  const [old, current] = [lookAt(folder.path, candidate), lookAt(folder.path, path)];
  const areDistinct = old.kind === "file" && current.kind === "file" && old.stats.ino !== current.stats.ino;
  return areDistinct ? undefined : candidate;
}

function planRewrite(folder: OutputFolder, path: string, after: string): FilePlan | [] {
  const before = folder.look(path);
  return before.kind === "file"
    ? { file: { path, outcome: "updated", before, after }, entity: undefined }
    : [];
}

/** Works out all that a run would do, in memory. */
export async function planSync(
  folder: OutputFolder,
  files: readonly GeneratedFile[],
  options: PlanOptions,
): Promise<SyncPlan> {
  const { settings, state, force = false, warnings = [], signal, onFile } = options;
  checkPaths(files);
  const orphans = new Map(folder.manifest?.files);
  for (const { path, lineage } of files) {
    orphans.delete(path);
    orphans.delete(lineage?.recordedAs ?? path);
  }
  const ofSettings = changesOfSettings(folder.settings, settings);
  const orphansByCase = new Map([...orphans.keys()].map((path) => [path.toLowerCase(), path]));
  const lineEnd = once(() => lineEndOf(folder));
  const pause = checkpoint(signal);
  const separately: FilePlan[] = [];
  for (const file of files) {
    onFile?.(separately.length);
    await pause();
    const recordedAs =
      file.lineage?.recordedAs ??
      formerPath(folder, file.path, orphansByCase.get(file.path.toLowerCase())) ??
      file.path;
    orphans.delete(recordedAs);
    separately.push(
      await planFile(folder, file, { recordedAs, force, lineEnd, changedSetting: ofSettings[0]?.subject }),
    );
  }
  for (const [path, record] of orphans) {
    await pause();
    separately.push(await planOrphan(folder, path, record, options.waiting?.get(path)));
  }
  separately.push(
    ...[...(options.rewrites ?? [])].flatMap(([path, text]) => planRewrite(folder, path, text)),
  );

  const plans = keepImported(folder, separately);
  const records = new Map(
    plans.flatMap(({ file, record }) => (record ? [[file.path, record] as const] : [])),
  );
  const absent = options.absent ?? folder.manifest?.absent;
  const next = {
    settings,
    files: records,
    state,
    absent: canonicalJson(absent) === "{}" ? undefined : absent,
  };
  const isCurrent = folder.manifest && !differs(folder.manifest, next);
  const manifest = isCurrent ? undefined : planManifest(folder, withFacts(next, files), lineEnd);
  const planned = plans.flatMap(({ file, isForgotten }) => (isForgotten ? [] : [file]));
  const ownWarnings = [folder.damage ?? []].flat().map((damage) => {
    return warning("manifest-replaced", join(folder.path, manifestName), `${damage} A new one replaces it.`);
  });
  return {
    files: planned,
    manifest,
    changes: [
      ...ofSettings,
      ...(options.changes ?? []),
      ...summarizeChanges(plans, folder.manifest, options.renamed),
    ],
    conflicts: [force ? {} : options, ...plans].flatMap(
      ({ conflicts }: Pick<FilePlan, "conflicts">) => conflicts ?? [],
    ),
    warnings: [...warnings, ...ownWarnings],
    changesFiles:
      manifest !== undefined || planned.some(({ outcome }) => outcome !== "unchanged" && outcome !== "kept"),
  };
}

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { contentHash } from "./content-hash.js";
import { withoutExtension } from "./imported-files.js";
import { manifestName } from "./manifest.js";
import type { OutputFolder } from "./output-folder.js";

export function codeFilesIn(folder: string, prefix = ""): string[] {
  return readdirSync(join(folder, prefix), { withFileTypes: true }).flatMap((entry) => {
    const path = prefix + entry.name;
    if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
    if (entry.isDirectory()) return codeFilesIn(folder, `${path}/`);
    return withoutExtension(path) === path ? [] : [path];
  });
}

/** How the TypeScript on disk differs from the manifest, as far as hashes tell. */
export interface FolderSurvey {
  readonly edited: ReadonlySet<string>;
  readonly missing: ReadonlySet<string>;
  /** The text of each file that the manifest does not know. */
  readonly unrecorded: ReadonlyMap<string, string>;
}

/** Whether the file lies in another run's output folder, below this one. */
function isOfOtherRun(folder: string, path: string): boolean {
  const folders = path.split("/").slice(0, -1);
  return folders.some((_, depth) => existsSync(join(folder, ...folders.slice(0, depth + 1), manifestName)));
}

export function surveyFolder(folder: OutputFolder): FolderSurvey {
  const survey = {
    edited: new Set<string>(),
    missing: new Set<string>(),
    unrecorded: new Map<string, string>(),
  };
  const paths = existsSync(folder.path) ? codeFilesIn(folder.path) : [];
  // The listing has each name in its true case, which a look at one path may ignore.
  const present = new Set(paths);
  for (const [path, { hash, text, kept }] of folder.manifest?.files ?? []) {
    if (text === undefined || kept) continue;
    const entry = present.has(path) ? folder.look(path) : undefined;
    if (entry?.kind !== "file") survey.missing.add(path);
    else if (contentHash(entry.bytes.toString()) !== hash) survey.edited.add(path);
  }
  for (const path of paths) {
    if (folder.manifest?.files.has(path) || !/(?<!\.d)\.ts$/.test(path) || isOfOtherRun(folder.path, path))
      continue;
    const entry = folder.look(path);
    if (entry.kind === "file") survey.unrecorded.set(path, entry.bytes.toString());
  }
  return survey;
}

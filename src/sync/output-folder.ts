import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { memoize } from "../collections/memoize.js";
import { codeOf, messageOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { lockFolder, type FolderLock } from "./disk/lock-folder.js";
import { lookAt, statsOf, type DiskEntry } from "./disk/paths.js";
import { recoverManifest, settleStaging, stagingOf } from "./disk/staging.js";
import { workFolderOf } from "./disk/work-folder.js";
import { manifestName, type FolderSettings, type JsonValue, type Manifest } from "./manifest.js";
import { DamagedManifestError, readManifest, salvageSettings } from "./read-manifest.js";

export type { JsonValue } from "./manifest.js";

export interface OpenOptions {
  readonly readOnly?: boolean | undefined;
  /** Go on without a damaged manifest. */
  readonly force?: boolean | undefined;
  readonly signal?: AbortSignal | undefined;
}

export interface OutputFolder {
  readonly path: string;
  readonly manifest: Manifest | undefined;
  /** Why the manifest on disk was set aside, under `force`. */
  readonly damage: string | undefined;
  /** Those of the last run, even where they are all that a damaged manifest still gives. */
  readonly settings: FolderSettings | undefined;
  /** What the last run asked to have remembered. */
  readonly state: JsonValue | undefined;
  readonly lock: FolderLock | undefined;
  /** What lay at a path when the run first looked. */
  readonly look: (path: string) => DiskEntry;
  close(): void;
}

function checkLayout(path: string): void {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new TablewrightError(`The output folder ${path} is a file.`, { hint: "Give --out a folder." });
  }
  const ownPaths = [join(path, manifestName), workFolderOf(path), stagingOf(path).folder];
  const link = ownPaths.find((own) => statsOf(own)?.isSymbolicLink());
  if (link !== undefined) {
    throw new TablewrightError(`${link} is a symbolic link.`, {
      hint: "Remove it: Tablewright does not write through links in the output folder.",
    });
  }
}

function loadManifest(
  folder: string,
  force: boolean,
): { saved?: Manifest; damage?: string; salvaged?: FolderSettings | undefined } {
  const path = join(folder, manifestName);
  try {
    return existsSync(path) ? { saved: readManifest(path) } : {};
  } catch (error) {
    if (!force || !(error instanceof DamagedManifestError)) throw error;
    const entry = lookAt(folder, manifestName);
    // The settings come first.
    const start = entry.kind === "file" ? entry.bytes.toString("utf8", 0, 1000) : "";
    return { damage: error.message, salvaged: salvageSettings(start) };
  }
}

/** Locks the folder, unless `readOnly`, and reads its manifest. The caller closes it. */
export async function openOutputFolder(folder: string, options: OpenOptions = {}): Promise<OutputFolder> {
  const path = resolve(folder);
  let lock: FolderLock | undefined;
  try {
    checkLayout(path);
    if (!options.readOnly) lock = await lockFolder(path, options.signal);
    const { saved, damage, salvaged } = loadManifest(path, options.force ?? false);
    const manifest = recoverManifest(path, saved) ?? saved;
    if (lock) settleStaging(path, saved);
    return {
      path,
      manifest,
      damage,
      settings: manifest?.settings ?? salvaged,
      state: manifest?.state,
      lock,
      look: memoize((file: string) => lookAt(path, file)),
      close: () => lock?.release(),
    };
  } catch (cause) {
    lock?.release();
    if (codeOf(cause) === undefined) throw cause;
    throw new TablewrightError(`Cannot open the output folder ${path}: ${messageOf(cause)}`, {
      hint: "Check the path, its permissions and the free space on the disk.",
      cause,
    });
  }
}

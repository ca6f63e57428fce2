import { isUtf8 } from "node:buffer";
import { groupBy } from "../collections/maps.js";
import type { ImportExtension } from "../config/project-imports.js";
import { warning, type Warning } from "../diagnostics/warning.js";
import type { FollowedFiles } from "../identity/follow-files.js";
import { importTarget } from "../identity/place-files.js";
import { contentHash } from "../sync/content-hash.js";
import { isTypeScript, type GeneratedFile } from "../sync/generated-file.js";
import { relativeImport, withoutExtension } from "../sync/imported-files.js";
import { unpackText } from "../sync/manifest.js";
import type { OutputFolder } from "../sync/output-folder.js";
import { surveyFolder } from "../sync/survey-folder.js";
import type { EditionSettings } from "./settings.js";

export interface ImportStyle {
  readonly importExtension: ImportExtension;
  readonly warnings: readonly Warning[];
}

const extensions = [".js", ".ts", ""] as const;

/** A manifest names the ending only where it is not `.js`. */
function rememberedExtension({ settings }: OutputFolder): ImportExtension | undefined {
  return settings && (extensions.find((one) => one === settings.importExtension) ?? ".js");
}

/** The commonest ending in a folder that has code and no manifest: one that is adopted, or that has lost it. */
function extensionInUse(folder: OutputFolder): ImportExtension | undefined {
  const specifiers = [...surveyFolder(folder).unrecorded.values()].flatMap((text) =>
    Array.from(text.matchAll(relativeImport), ([, specifier = ""]) => specifier),
  );
  const groups = groupBy(specifiers, (specifier) => extensions.find((one) => specifier.endsWith(one)));
  return [...groups].sort(([, a], [, b]) => b.length - a.length)[0]?.[0];
}

/** The config's ending for relative imports, else the folder's, else the project's. */
export async function chooseImportStyle(
  { importExtension: configured, defaults }: EditionSettings,
  folder: OutputFolder,
): Promise<ImportStyle> {
  const known =
    configured ??
    rememberedExtension(folder) ??
    (defaults.followsProjectImports ? extensionInUse(folder) : ".js");
  if (known !== undefined) return { importExtension: known, warnings: [] };
  const { extension, problems } = (await import("../config/project-imports.js")).projectImports(folder.path);
  const advice = `Imports are written as "./index${extension}". Set \`importExtension\` in the config if the project needs another ending.`;
  return {
    importExtension: extension,
    warnings: problems.map((problem) => warning("import-style-assumed", folder.path, `${problem} ${advice}`)),
  };
}

/**
 * Where the run changes the ending, gives it to each import of a generated file in the code on disk and in the
 * recorded code. The merge then sees no change, and files that are written once follow too.
 */
export async function followImportStyle(
  followed: FollowedFiles,
  folder: OutputFolder,
  extension: ImportExtension,
): Promise<FollowedFiles> {
  if ((rememberedExtension(folder) ?? extension) === extension) return followed;
  const generated = new Set(followed.files.filter(isTypeScript).map(({ path }) => withoutExtension(path)));
  const respell = (path: string, text: string | undefined): string | undefined =>
    text?.replace(relativeImport, (statement, specifier: string) =>
      generated.has(importTarget(path, specifier))
        ? statement.replace(specifier, () => withoutExtension(specifier) + extension)
        : statement,
    );
  function onDisk(path: string): string | undefined {
    const entry = folder.look(path);
    // Text in another encoding would not survive being written again.
    return entry.kind === "file" && isUtf8(entry.bytes) ? entry.bytes.toString() : undefined;
  }

  const rewrites = new Map(followed.rewrites);
  async function follow(file: GeneratedFile): Promise<GeneratedFile> {
    if (!isTypeScript(file)) return file;
    const { path, lineage } = file;
    if (file.mode === "once") {
      const before = rewrites.get(path) ?? onDisk(path);
      const after = respell(path, before);
      if (after !== undefined && after !== before) rewrites.set(path, after);
      return file;
    }
    const recordedAs = lineage?.recordedAs ?? path;
    const record = folder.manifest?.files.get(recordedAs);
    // A template may spell its imports out, and so give the same text as before.
    if (!record || record.hash === contentHash(await file.text())) return file;
    const base = respell(path, lineage?.base ?? unpackText(record));
    const current = respell(path, lineage?.current ?? onDisk(lineage?.foundAt ?? recordedAs));
    return { ...file, lineage: { ...lineage, base, current } };
  }
  return { ...followed, files: await Promise.all(followed.files.map(follow)), rewrites };
}

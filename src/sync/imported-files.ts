import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { lookAt } from "./disk/paths.js";

/** Its group is the specifier. */
export const relativeImport = /\b(?:from|import|require)\s*\(?\s*["'`](\.\.?\/[^"'`\n]+)["'`]/g;

export function withoutExtension(path: string): string {
  return path.replace(/\.[cm]?[jt]sx?$/, "");
}

/**
 * What the code at `path` imports, as paths from the output folder without extensions. Every run asks this, so
 * it loads no parser. An import that is commented out counts too, which at worst keeps a file.
 */
export function importedFiles(path: string, code: string): string[] {
  return Array.from(code.matchAll(relativeImport), ([, specifier = ""]) =>
    withoutExtension(posix.join(posix.dirname(path), specifier)),
  );
}

/** The same for a file of the output folder. Undefined if there is no such file. */
export function importsOnDisk(folder: string, path: string): string[] | undefined {
  const entry = lookAt(folder, path);
  return entry.kind === "file" ? importedFiles(path, entry.bytes.toString()) : undefined;
}

/** Whether an import of this path from the output folder, given without its extension, finds a file. */
export function isImportable(folder: string, target: string): boolean {
  const endings = [".ts", ".tsx", ".mts", ".cts", ".js", ".mjs", ".cjs", ".d.ts", ""];
  return endings.some((ending) => existsSync(join(folder, target + ending)));
}

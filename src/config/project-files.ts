import { statSync } from "node:fs";
import { join } from "node:path";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { foldersUpFrom } from "../files/folders-up-from.js";
import { mebibyte, readTextFile } from "../files/read-text-file.js";
import { parseLooseJson } from "./parse-json.js";

export type Fields = Readonly<Record<string, unknown>>;

export function fieldsOf(value: unknown): Fields {
  return typeof value === "object" && value !== null ? (value as Fields) : {};
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The file of this name in the folder, or in the nearest one above it. */
export function nearestFile(folder: string, name: string): string | undefined {
  return foldersUpFrom(folder)
    .map((one) => join(one, name))
    .find(isFile);
}

/** A package.json or tsconfig.json. Its comments may be in any code page, and tsc takes an empty one. */
export function readProjectFile(path: string): Fields {
  const text = readTextFile(path, { what: "file", maxBytes: mebibyte, isLossy: true });
  return fieldsOf(parseLooseJson(text, path, { allowEmptyContent: true }));
}

function listsWorkspaces(path: string): boolean {
  try {
    return readProjectFile(path).workspaces !== undefined;
  } catch (error) {
    // The package manager will say what is wrong with it.
    if (error instanceof TablewrightError) return false;
    throw error;
  }
}

/** The root of the npm, Yarn or pnpm workspace that the folder lies in. */
export function workspaceRoot(folder: string): string | undefined {
  return foldersUpFrom(folder).find(
    (one) => isFile(join(one, "pnpm-workspace.yaml")) || listsWorkspaces(join(one, "package.json")),
  );
}

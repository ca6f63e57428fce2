import { rmdirSync } from "node:fs";
import { dirname, join } from "node:path";

/** Holds the lock and the staged files. Inside the output folder, so that a rename never crosses disks. */
export const workFolderOf = (folder: string): string => join(folder, ".tablewright-work");

/** Removes a folder and its parents for as long as they are empty, short of `limit`. */
export function removeEmptyFolders(folder: string, limit: string): void {
  try {
    for (let path = folder; path.length > limit.length; path = dirname(path)) rmdirSync(path);
  } catch {
    // It holds something, so it stays.
  }
}

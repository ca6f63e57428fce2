import { resolve } from "node:path";
import { findConfig } from "../config/find-config.js";
import { starterConfig } from "../config/starter-config.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { writeNewFiles } from "./starter-files.js";

/** Writes a commented config file into the folder, and returns its path. */
export function init(folder: string): string {
  const existing = findConfig(folder);
  if (existing !== undefined) {
    throw new TablewrightError(`${existing} exists already.`, {
      hint: "Edit it, or move it away to start afresh.",
    });
  }
  const path = resolve(folder, "tablewright.config.ts");
  writeNewFiles(new Map([[path, starterConfig]]));
  return path;
}

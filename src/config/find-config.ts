import { existsSync } from "node:fs";
import { join } from "node:path";
import { TablewrightError } from "../diagnostics/tablewright-error.js";

const names = ["ts", "mts", "js", "mjs", "json"].map((extension) => `tablewright.config.${extension}`);

/** The config file in the folder, if there is one. */
export function findConfig(folder: string): string | undefined {
  const [first, ...others] = names.filter((name) => existsSync(join(folder, name)));
  if (others.length > 0) {
    throw new TablewrightError(`There is more than one config file: ${[first, ...others].join(", ")}.`, {
      hint: "Remove all but one, or choose with --config.",
    });
  }
  return first && join(folder, first);
}

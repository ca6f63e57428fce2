import { existsSync } from "node:fs";
import { join } from "node:path";
import { editions } from "../config/editions.js";
import { findConfig } from "../config/find-config.js";
import { foldersUpFrom } from "../files/folders-up-from.js";
import { configHints, type ConfigHints } from "../inspect/config-hints.js";
import type { GenerateResult } from "./options.js";

export interface FirstRunHints extends ConfigHints {
  /** How the project adds a package. */
  readonly installCommand: string;
  /** The working folder has a config, beside which `init` writes none. */
  readonly hasConfig: boolean;
}

const commandsByLockFile = Object.entries({
  "package-lock.json": "npm install",
  "pnpm-lock.yaml": "pnpm add",
  "yarn.lock": "yarn add",
  "bun.lock": "bun add",
});

function hasConfig(): boolean {
  try {
    return findConfig(process.cwd()) !== undefined;
  } catch {
    // It has several, and `--config` chose one.
    return true;
  }
}

/** What is left to do after a first run. */
export function firstRunHints({ model, edition, out }: GenerateResult): FirstRunHints {
  const [installCommand = "npm install"] = foldersUpFrom(out).flatMap((folder) =>
    commandsByLockFile.flatMap(([file, command]) => (existsSync(join(folder, file)) ? command : [])),
  );
  return { ...configHints(model, editions[edition].infersWidely), installCommand, hasConfig: hasConfig() };
}

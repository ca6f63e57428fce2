import { statSync } from "node:fs";
import { join } from "node:path";
import { TablewrightError } from "../diagnostics/tablewright-error.js";

/** A source, and the folder that a relative path in it starts at. */
export interface Source {
  readonly text: string;
  readonly folder: string;
}

/** The source when neither the caller nor the config gives one. `folders` are searched for a `.env`. */
export async function defaultSource(cwd: string, folders: readonly string[]): Promise<Source> {
  const { DATABASE_URL, PGDATABASE } = process.env;
  if (DATABASE_URL?.trim()) return { text: DATABASE_URL, folder: cwd };
  for (const folder of folders) {
    const path = join(folder, ".env");
    // Python users keep a virtual environment in a folder of this name.
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory() !== false) continue;
    const text = (await import("./read-env-file.js")).readEnvFile(path, "DATABASE_URL");
    if (text?.trim()) return { text, folder };
  }
  if (PGDATABASE) return { text: "postgres://", folder: cwd };
  throw new TablewrightError("No database was given.", {
    hint: "Pass a connection string, set `source` in tablewright.config.ts, or set DATABASE_URL in the environment or in .env.",
  });
}

import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import { TablewrightError } from "../diagnostics/tablewright-error.js";

/** A source, and the folder that a relative path in it starts at. */
export interface Source {
  readonly text: string;
  readonly folder: string;
}

/** The source when neither the caller nor the config gives one. A `.env` may be in `folders` or their workspace's root. */
export async function defaultSource(cwd: string, folders: readonly string[]): Promise<Source> {
  const { DATABASE_URL, PGDATABASE } = process.env;
  if (DATABASE_URL?.trim()) return { text: DATABASE_URL, folder: cwd };
  const { workspaceRoot } = await import("./project-files.js");
  for (const folder of new Set([...folders, ...folders.flatMap((one) => workspaceRoot(one) ?? [])])) {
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

/** The source in a file that the caller names. Falling back on `DATABASE_URL` could read another database than was meant. */
export async function sourceInEnvFile(path: string): Promise<Source> {
  const text = (await import("./read-env-file.js")).readEnvFile(path, "DATABASE_URL", { isNamed: true });
  if (text?.trim()) return { text, folder: dirname(path) };
  if (process.env.PGDATABASE) return { text: "postgres://", folder: dirname(path) };
  throw new TablewrightError(`The environment file ${path} does not set DATABASE_URL.`, {
    hint: "Set it there, pass a connection string, or set `source` in tablewright.config.ts.",
  });
}

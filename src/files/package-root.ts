import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder of Tablewright's own package.json, the same from src/ and from dist/. */
export const packageRoot: string = fileURLToPath(new URL("../..", import.meta.url));

export function packageVersion(folder: string = packageRoot): string {
  const { version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as { version: string };
  return version;
}

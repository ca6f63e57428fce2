import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { packageVersion } from "../files/package-root.js";

/** The version of the package that code in the folder would import, if it is installed. */
export function installedVersion(packageName: string, folder: string): string | undefined {
  for (let current = folder; ; current = dirname(current)) {
    const candidate = join(current, "node_modules", packageName);
    if (existsSync(join(candidate, "package.json"))) return packageVersion(candidate);
    if (dirname(current) === current) return undefined;
  }
}

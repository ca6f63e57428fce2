import { join } from "node:path";
import { statsOf } from "./look-at.js";

/** A free name beside the file, with an ending that no compiler picks up. */
export function backupPath(folder: string, path: string): string {
  for (let number = 1; ; number++) {
    const candidate = number === 1 ? `${path}.orig` : `${path}.${number}.orig`;
    if (!statsOf(join(folder, candidate))) return candidate;
  }
}

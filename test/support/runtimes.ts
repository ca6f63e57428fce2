import { join } from "node:path";
import { condaPrefix, fromRoot } from "./paths.js";

/** The packages of a folder in `test/runtimes`, which `.ci/run` installs. */
export const runtime = (name: string, ...parts: string[]) =>
  fromRoot("test/runtimes", name, "node_modules", ...parts);

export const node22 = join(condaPrefix("node-22"), process.platform === "win32" ? "node.exe" : "bin/node");

import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

export const fromRoot = (...parts: string[]) => join(root, ...parts);

/** For Node's `--import`, to run TypeScript. */
export const tsxLoader = pathToFileURL(fromRoot("node_modules/tsx/dist/loader.mjs")).href;

/** The folder of a program that `test/runtimes/install-programs` takes from conda-forge. */
export const condaPrefix = (name: string) => fromRoot("test/runtimes/programs", name);

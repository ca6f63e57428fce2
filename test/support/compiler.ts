import { start } from "./cli.js";
import { fromRoot } from "./paths.js";

/** Runs TypeScript 7 on the project in a folder. Its threads repeat each other's work, and the tests keep every core busy. */
export function runCompiler(cwd: string, ...args: string[]) {
  const compiler = fromRoot("node_modules/typescript-native/bin/tsc");
  return start(process.execPath, [compiler, "--singleThreaded", ...args], { cwd }).finished;
}

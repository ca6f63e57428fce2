import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { start } from "./cli.js";
import { runCompiler } from "./compiler.js";
import { fromRoot, tsxLoader } from "./paths.js";
import { builtPackage, scratchFolder } from "./scratch.js";

/** An ESM project of a user's, in which Tablewright and all that it is tested with are installed. */
export function userProject(files: Record<string, string | Buffer> = {}) {
  const folder = scratchFolder({ "package.json": '{ "type": "module" }', ...files });
  const modules = join(folder, "node_modules");
  mkdirSync(modules);
  for (const name of readdirSync(fromRoot("node_modules")).filter((name) => !name.startsWith("."))) {
    symlinkSync(fromRoot("node_modules", name), join(modules, name), "junction");
  }
  symlinkSync(builtPackage(), join(modules, "tablewright"), "junction");
  return folder;
}

export const runTypeScript = (file: string, cwd: string, env?: Record<string, string>) =>
  start(process.execPath, ["--import", tsxLoader, file], { cwd, env }).finished;

/** The compiler's complaints about the project in the folder, or the empty string. */
export async function typeErrors(cwd: string) {
  const { status, stdout, stderr } = await runCompiler(cwd, "--noEmit");
  return status === 0 ? "" : stdout + stderr || `tsc ended with ${status}`;
}

import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { builtPackage, scratchFolder } from "./scratch.js";

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
}

/** Starts a program without the variables that would point it at a database of the developer's. */
export function start(program: string, args: string[], { cwd = scratchFolder(), env }: RunOptions = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(PG|MYSQL_|DATABASE_URL$)/.test(name));
  const child = spawn(program, args, { cwd, env: { ...Object.fromEntries(inherited), ...env } });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  const finished = once(child, "close").then(([status, signal]) => ({ status, signal, ...output }));
  return { child, output, finished };
}

export const cliPath = () => join(builtPackage(), "dist/bin/tablewright.cjs");

export const startCli = (args: string[], options?: RunOptions) =>
  start(process.execPath, [cliPath(), ...args], options);

/** Runs the `tablewright` command to its end. */
export const runCli = (args: string[], options?: RunOptions) => startCli(args, options).finished;

import { expect } from "vitest";
import { runCli, type RunOptions } from "../support/cli.js";
import { readFiles, scratchFolder } from "../support/scratch.js";

interface Failure extends RunOptions {
  flags?: string[];
  hint?: RegExp;
}

/** Runs `generate`, which must end by itself with status 2, name the cause, give a hint and write nothing. */
export async function expectFailure(source: string, cause: RegExp, failure: Failure = {}) {
  const { cwd = scratchFolder(), env, flags = [], hint = /\w/ } = failure;
  const before = readFiles(cwd);
  const { status, stdout, stderr } = await runCli(["generate", source, ...flags], { cwd, env });
  const lines = stderr.trimEnd().split("\n");
  const causeLine = lines.findIndex((line) => cause.test(line));
  expect(stderr).toMatch(cause);
  expect(lines[causeLine + 1]).toMatch(hint);
  if (!flags.includes("--verbose")) expect(stderr).not.toMatch(/^\s+at /m);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(readFiles(cwd)).toEqual(before);
  return stderr;
}

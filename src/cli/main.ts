#!/usr/bin/env node
import yargs from "yargs";
import { codeOf } from "../diagnostics/message-of.js";
import { packageVersion } from "../files/package-root.js";
import { ejectCommand } from "./commands/eject.js";
import { generateCommand } from "./commands/generate.js";
import { initCommand } from "./commands/init.js";
import { inspectCommand } from "./commands/inspect.js";
import { snapshotCommand } from "./commands/snapshot.js";
import { reportError } from "./report.js";
import { tuneNode } from "./tune-node.js";
import { usageError } from "./usage-error.js";

interface YargsInternals {
  getInternalMethods(): { getUsageInstance(): { cacheHelpMessage?: () => void } };
}

tuneNode();

const args = process.argv.slice(2);

// A reader such as `head` may close the pipe early, which is no reason to stop halfway through writing files.
process.stdout.on("error", (error) => {
  if (codeOf(error) !== "EPIPE") throw error;
});

const parser = yargs(args)
  .scriptName("tablewright")
  .locale("en")
  .parserConfiguration({ "greedy-arrays": false, "dot-notation": false })
  .usage("$0 <command>\n\nWrites ORM models for a database that you already have.")
  .command(generateCommand)
  .command(inspectCommand)
  .command(snapshotCommand)
  .command(initCommand)
  .command(ejectCommand)
  .option("verbose", { type: "boolean", describe: "Show stack traces, and the time of each stage" })
  .epilogue("Exit status: 0 done, 1 --check found a difference, 2 something needs mending.")
  .version(packageVersion())
  .alias("help", "h")
  .demandCommand(1, "Name a command.")
  .strict()
  .wrap(Math.min(process.stdout.columns || 100, 120))
  .exitProcess(false)
  .fail((message: string | null, error: unknown) => {
    throw message === null ? error : usageError(message, args);
  });

// yargs lays out a command's help on every run, to show it on a failure. Ours never does, and the layout is slow.
(parser as unknown as YargsInternals).getInternalMethods().getUsageInstance().cacheHelpMessage = () =>
  undefined;

async function main(): Promise<void> {
  try {
    await parser.parseAsync();
  } catch (error) {
    reportError(error, args.includes("--verbose"));
    process.exitCode = 2;
  }
}

void main();

#!/usr/bin/env node
import yargs from "yargs";
import { nearestName } from "../diagnostics/did-you-mean.js";
import { codeOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { packageVersion } from "../files/package-root.js";
import { ejectCommand } from "./commands/eject.js";
import { generateCommand } from "./commands/generate.js";
import { initCommand } from "./commands/init.js";
import { inspectCommand } from "./commands/inspect.js";
import { snapshotCommand } from "./commands/snapshot.js";
import { reportError } from "./report.js";

const hint = "`tablewright --help` lists the commands, and `tablewright COMMAND --help` their flags.";

const commands = [generateCommand, inspectCommand, snapshotCommand, initCommand, ejectCommand];

/** The hint, after the name that was probably meant: one that begins alike, or else the nearest. */
function hintFor(word: string, names: readonly string[], dashes = ""): string {
  const alike = names.find((name) => word.length > 2 && (name.startsWith(word) || word.startsWith(name)));
  const nearest = alike ?? nearestName(word, names);
  return nearest === undefined ? hint : `Did you mean "${dashes}${nearest}"? ${hint}`;
}

/**
 * yargs' complaint, less the words that it would quote: a connection string that the shell has split, or that
 * stands in the wrong place, arrives as unknown arguments with the password among them.
 */
function usageError(message: string, args: readonly string[], help: string): TablewrightError {
  const unknown = /^Unknown (?:argument|command)s?: ([^]*)/.exec(message)?.[1]?.split(", ");
  if (!unknown) return new TablewrightError(message.replace(/ Given: "[^]*",(?= Choices)/, ""), { hint });
  const flags = args
    .map((argument) => /^--[a-z-]+(?==|$)|^-[a-z]$/i.exec(argument)?.[0] ?? "")
    .filter((flag) => flag && [/^-+/, /^--no-/].some((dashes) => unknown.includes(flag.replace(dashes, ""))));
  const [command = ""] = args;
  if (unknown.includes(command) && /^[a-z-]+$/i.test(command)) {
    const names = commands.map((one) => String(one.command).replace(/ .*/, ""));
    return new TablewrightError(`Unknown command: ${command}.`, { hint: hintFor(command, names) });
  }
  if (flags[0] !== undefined) {
    const known = help.match(/(?<=^ +(-h, )?--)[a-z-]+/gm) ?? [];
    return new TablewrightError(`Unknown flag: ${flags.join(", ")}.`, {
      hint: hintFor(flags[0].replace(/^-+/, ""), known, "--"),
    });
  }
  if (unknown.includes(command))
    return new TablewrightError("The first argument must be a command.", { hint });
  return new TablewrightError("There are too many arguments.", {
    hint: `Put a connection string or a glob in quotes, and repeat a flag for each of its values. ${hint}`,
  });
}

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
  .option("verbose", {
    type: "boolean",
    describe: "Show every warning, stack traces, and the time of each stage",
  })
  .epilogue("Exit status: 0 done, 1 --check found a difference, 2 something needs mending.")
  .version(packageVersion())
  .alias("help", "h")
  .demandCommand(1, "Name a command.")
  .strict()
  .wrap(Math.min(process.stdout.columns || 100, 120))
  .exitProcess(false)
  .fail((message: string | null, error: unknown, usage) => {
    throw message === null ? error : usageError(message, args, String(usage.help()));
  });

async function main(): Promise<void> {
  try {
    await parser.parseAsync();
  } catch (error) {
    reportError(error, args.includes("--verbose"));
    process.exitCode = 2;
  }
}

void main();

import { TablewrightError } from "../diagnostics/tablewright-error.js";

const hint = "`tablewright --help` lists the commands, and `tablewright COMMAND --help` their flags.";

/**
 * yargs' complaint, less the words that it would quote: a connection string that the shell has split, or that
 * stands in the wrong place, arrives as unknown arguments with the password among them.
 */
export function usageError(message: string, args: readonly string[]): TablewrightError {
  const unknown = /^Unknown (?:argument|command)s?: ([^]*)/.exec(message)?.[1]?.split(", ");
  if (!unknown) return new TablewrightError(message.replace(/ Given: "[^]*",(?= Choices)/, ""), { hint });
  const flags = args
    .map((argument) => /^--[a-z-]+(?==|$)|^-[a-z]$/i.exec(argument)?.[0] ?? "")
    .filter((flag) => flag && [/^-+/, /^--no-/].some((dashes) => unknown.includes(flag.replace(dashes, ""))));
  if (flags.length > 0) return new TablewrightError(`Unknown flag: ${flags.join(", ")}.`, { hint });
  const [command = ""] = args;
  if (unknown.includes(command)) {
    const named = /^[a-z-]+$/.test(command)
      ? `Unknown command: ${command}.`
      : "The first argument must be a command.";
    return new TablewrightError(named, { hint });
  }
  return new TablewrightError("There are too many arguments.", {
    hint: `Put a connection string or a glob in quotes, and repeat a flag for each of its values. ${hint}`,
  });
}

import type { CommandModule } from "yargs";
import { targetNames, type GenerateOptions, type GenerateResult } from "../../api/options.js";
import { ProgressLine } from "../progress.js";
import { reportError, reportWarnings, summary } from "../report.js";
import {
  last,
  pathFlag,
  seconds,
  sourceOptions,
  withSourceFlags,
  type SourceFlags,
} from "../source-flags.js";
import { note, say } from "../terminal.js";

/** Aborts on the first Ctrl-C or SIGTERM, so that a run stops between two steps. A second one kills it. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => controller.abort());
  return controller.signal;
}

/** The exit status of a shell's job that Ctrl-C ended. */
const interruptedStatus = 130;

interface Flags
  extends SourceFlags, Pick<GenerateOptions, "out" | "target" | "style" | "templates" | "force" | "adopt"> {
  readonly check?: boolean;
  readonly "dry-run"?: boolean;
  readonly watch?: boolean;
  readonly interval?: number;
  readonly quiet?: boolean;
}

/** On a first run everything is new, and the summary says so in one line. */
function changesToShow(
  { changes, isFirstRun }: GenerateResult,
  { verbose, adopt }: Flags,
): readonly string[] {
  return isFirstRun && !verbose && !adopt ? changes.filter((line) => !line.startsWith("+ ")) : changes;
}

function report(result: GenerateResult, flags: Flags): void {
  if (flags["dry-run"]) process.stdout.write(result.diff ?? "");
  if (flags.quiet) return;
  reportWarnings(result.warnings, flags.verbose);
  // Under --dry-run, stdout is a patch and nothing else.
  const print = flags["dry-run"] ? note : say;
  print(
    [...changesToShow(result, flags), summary(result, result.diff !== undefined, flags.verbose)].join("\n"),
  );
  if (flags.check) print(result.changed ? "Out of date: run `tablewright generate`." : "Up to date.");
}

async function once(options: GenerateOptions, flags: Flags, progress: ProgressLine): Promise<void> {
  const { generate } = await import("../../api/generate.js");
  const result = await generate({ ...options, onProgress: progress.update });
  progress.clear();
  report(result, flags);
  if (result.isFirstRun && !options.dryRun && !flags.quiet) {
    const { nextSteps } = await import("../next-steps.js");
    say(nextSteps(result, flags.out));
  }
  if (flags.verbose) progress.noteStageTimes();
  if (flags.check && result.changed) process.exitCode = 1;
}

async function forever(options: GenerateOptions, flags: Flags): Promise<void> {
  const { watch } = await import("../../api/watch.js");
  const noteWatching = (): void => {
    if (!flags.quiet) note("Watching for schema changes. Ctrl-C stops.");
  };
  await watch(options, {
    intervalSeconds: flags.interval ?? 2,
    onResult(result) {
      report(result, flags);
      noteWatching();
    },
    onProblem(error) {
      reportError(error, flags.verbose ?? false);
      note("Still watching, and trying again.");
    },
    onRecovery: noteWatching,
  });
}

export const generateCommand: CommandModule<object, Flags> = {
  command: "generate [source]",
  describe: "Write or update the models",
  builder: (parser) =>
    withSourceFlags(parser)
      .options({
        out: { ...pathFlag, describe: "The output folder", defaultDescription: "src/entities" },
        target: {
          choices: targetNames,
          requiresArg: true,
          coerce: last<Flags["target"]>,
          describe: "The ORM",
          defaultDescription: "typeorm",
        },
        style: {
          choices: ["schema", "decorators"],
          requiresArg: true,
          coerce: last<Flags["style"]>,
          describe: "Plain classes with mapping files, or decorated classes",
          defaultDescription: "schema",
        },
        templates: { ...pathFlag, describe: "A folder of your own Handlebars templates" },
        check: { type: "boolean", describe: "Write nothing; exit 1 if a run would change something" },
        "dry-run": { type: "boolean", describe: "Write nothing; print a unified diff" },
        force: {
          type: "boolean",
          describe: "Take the generated side of a conflict, and save your file beside it",
        },
        adopt: { type: "boolean", describe: "Take over the TypeORM entities that the folder already has" },
        watch: {
          type: "boolean",
          describe: "Generate again whenever the schema changes",
          conflicts: ["check", "dry-run"],
        },
        interval: {
          type: "number",
          requiresArg: true,
          coerce: seconds("--interval"),
          implies: "watch",
          describe: "Seconds between polls under --watch",
          defaultDescription: "2",
        },
        quiet: { type: "boolean", describe: "Print only errors" },
      })
      .example("$0 generate postgres://app@localhost/shop", "TypeORM models in src/entities")
      .example("$0 generate shop.db --style decorators --out src/db", "From a SQLite file")
      .example("$0 generate --check", "In CI, with DATABASE_URL"),
  async handler(flags) {
    const { out, target, style, templates, force, adopt } = flags;
    const dryRun = flags["dry-run"] || flags.check;
    const signal = interruption();
    const options = { ...sourceOptions(flags), out, target, style, templates, force, adopt, dryRun, signal };
    const progress = new ProgressLine(!flags.quiet);
    try {
      await (flags.watch ? forever(options, flags) : once(options, flags, progress));
    } catch (error) {
      progress.clear();
      if (!signal.aborted) throw error;
      if (flags.watch) return;
      note("Interrupted. Nothing was written.");
      process.exitCode = interruptedStatus;
    }
  },
};

import type { CommandModule } from "yargs";
import type { InspectionFormat } from "../../api/inspect.js";
import { reportWarnings } from "../report.js";
import { last, pathFlag, sourceOptions, withSourceFlags, type SourceFlags } from "../source-flags.js";
import { say } from "../terminal.js";

interface Flags extends SourceFlags {
  readonly format?: InspectionFormat;
  readonly out?: string;
  readonly sample?: boolean;
  readonly all?: boolean;
}

export const inspectCommand: CommandModule<object, Flags> = {
  command: "inspect [source]",
  describe: "Show entities and relationships, with the reason for each",
  builder: (parser) =>
    withSourceFlags(parser)
      .options({
        format: {
          choices: ["text", "json", "mermaid", "html"],
          requiresArg: true,
          coerce: last<InspectionFormat>,
          describe: "Text to read, JSON for tools, a Mermaid ER diagram, or a page to explore",
          defaultDescription: "text",
        },
        out: { ...pathFlag, describe: "The file to write", defaultDescription: "stdout" },
        sample: {
          type: "boolean",
          describe: "Test each suggestion against some rows, and look for values that need a safeguard",
        },
        all: { type: "boolean", describe: "Also list the kinds of advice that are often wrong" },
      })
      .example("$0 inspect --format mermaid > schema.mmd", "A diagram of DATABASE_URL"),
  async handler(flags) {
    const { inspect, inspectionWriter, formatInspection } = await import("../../api/inspect.js");
    const { format = "text", out, sample, all } = flags;
    const write = out === undefined ? (text: string) => process.stdout.write(text) : inspectionWriter(out);
    const inspection = await inspect({ ...sourceOptions(flags), sample, all });
    // People read warnings on stderr. The JSON and the page are read elsewhere, and hold them too.
    const holdsWarnings = format === "json" || format === "html";
    write(formatInspection(holdsWarnings ? inspection : { ...inspection, warnings: [] }, format));
    reportWarnings(inspection.warnings, flags.verbose);
    if (out !== undefined) say(`Wrote ${out}`);
  },
};

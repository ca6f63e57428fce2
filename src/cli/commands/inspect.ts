import type { CommandModule } from "yargs";
import type { InspectionFormat } from "../../api/inspect.js";
import { reportWarnings } from "../report.js";
import { last, sourceOptions, withSourceFlags, type SourceFlags } from "../source-flags.js";

export const inspectCommand: CommandModule<object, SourceFlags & { readonly format?: InspectionFormat }> = {
  command: "inspect [source]",
  describe: "Show entities and relationships, with the reason for each",
  builder: (parser) =>
    withSourceFlags(parser)
      .options({
        format: {
          choices: ["text", "json", "mermaid"],
          requiresArg: true,
          coerce: last<InspectionFormat>,
          describe: "Text to read, JSON for tools, or a Mermaid ER diagram",
          defaultDescription: "text",
        },
      })
      .example("$0 inspect --format mermaid > schema.mmd", "A diagram of DATABASE_URL"),
  async handler(flags) {
    const { inspect, formatInspection } = await import("../../api/inspect.js");
    const inspection = await inspect(sourceOptions(flags));
    const { format = "text" } = flags;
    // People read warnings on stderr. Tools find them in the JSON too.
    process.stdout.write(
      formatInspection(format === "json" ? inspection : { ...inspection, warnings: [] }, format),
    );
    reportWarnings(inspection.warnings);
  },
};

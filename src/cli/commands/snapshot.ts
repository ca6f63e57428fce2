import type { CommandModule } from "yargs";
import { counted, reportWarnings } from "../report.js";
import { pathFlag, sourceOptions, withSourceFlags, type SourceFlags } from "../source-flags.js";
import { say } from "../terminal.js";

export const snapshotCommand: CommandModule<object, SourceFlags & { readonly out: string }> = {
  command: "snapshot [source]",
  describe: "Save the catalog as JSON, to generate without a database",
  builder: (parser) =>
    withSourceFlags(parser)
      .options({ out: { ...pathFlag, demandOption: true, describe: "The file to write" } })
      .example("$0 snapshot --out schema.json", "Then: $0 generate schema.json"),
  async handler(flags) {
    const { snapshot } = await import("../../api/snapshot.js");
    const { tables, warnings } = await snapshot(flags.out, sourceOptions(flags));
    reportWarnings(warnings, flags.verbose);
    say(`Saved ${counted(tables.length, "table or view", "tables and views")} in ${flags.out}`);
  },
};

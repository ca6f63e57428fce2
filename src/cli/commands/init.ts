import type { CommandModule } from "yargs";
import type { InitResult } from "../../api/init.js";
import { counted, shortPath } from "../report.js";
import { pathFlag, sourceOptions, withSourceFlags, type SourceFlags } from "../source-flags.js";
import { note, oneLine, say } from "../terminal.js";

function summaryOf({ prefix, references, columns }: NonNullable<InitResult["suggestions"]>): string {
  const roles = columns.map(({ setting }) => setting).filter((setting) => setting !== "hidden");
  const parts = [
    roles.length > 0 && `column roles (${roles.join(", ")})`,
    roles.length < columns.length && "columns to hide",
    prefix !== undefined && "a prefix to strip",
    references.length > 0 && counted(references.length, "undeclared foreign key"),
  ].filter((part) => part !== false);
  if (parts.length === 0) return "The database suggests no settings.";
  return `It suggests ${new Intl.ListFormat("en-GB").format(parts)}.\nThey change what the code does, so read them and delete what is wrong. Then run \`tablewright generate\`.`;
}

export const initCommand: CommandModule<object, SourceFlags & { readonly out?: string }> = {
  command: "init [source]",
  describe: "Write a commented tablewright.config.ts, with what the database suggests",
  builder: (parser) =>
    withSourceFlags(parser).options({
      out: { ...pathFlag, describe: "The output folder to name in it", defaultDescription: "src/entities" },
    }),
  async handler(flags) {
    const { init } = await import("../../api/init.js");
    const { path, suggestions, problem, omitsSource } = await init({
      ...sourceOptions(flags),
      out: flags.out,
    });
    if (problem !== undefined) {
      note(oneLine(problem), { text: "warning:", colour: "yellow" });
      note(
        "The config has no suggestions. For those, delete it and run `tablewright init` when the database can be read.",
      );
    }
    say(`Wrote ${shortPath(path)}`);
    if (suggestions) say(summaryOf(suggestions));
    if (omitsSource)
      say("The connection string is not in it: set DATABASE_URL in the environment or in .env.");
  },
};

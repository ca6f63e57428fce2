import type { CommandModule } from "yargs";
import { counted, shortPath } from "../report.js";
import { pathFlag } from "../source-flags.js";
import { say } from "../terminal.js";

export const ejectCommand: CommandModule<object, { readonly template?: string[]; readonly out: string }> = {
  command: "eject [template...]",
  describe: "Copy built-in templates out for editing",
  builder: (parser) =>
    parser
      .positional("template", {
        type: "string",
        array: true,
        describe: "Such as entity or header",
        defaultDescription: "all",
      })
      .options({ out: { ...pathFlag, default: "templates", describe: "The folder to copy them to" } }),
  async handler({ template = [], out }) {
    const { eject } = await import("../../api/starter-files.js");
    const paths = eject(template, out);
    say(paths.map(shortPath).join("\n"));
    say(`${counted(paths.length, "template")}. Use them with: tablewright generate --templates ${out}`);
  },
};

import type { CommandModule } from "yargs";
import { counted, shortPath } from "../report.js";
import { pathFlag } from "../source-flags.js";
import { say } from "../terminal.js";

interface EjectFlags {
  readonly template?: string[];
  readonly preset?: string[];
  readonly out: string;
}

export const ejectCommand: CommandModule<object, EjectFlags> = {
  command: "eject [template...]",
  describe: "Copy built-in templates or a preset out for editing",
  builder: (parser) =>
    parser
      .positional("template", {
        type: "string",
        array: true,
        describe: "Such as entity or header",
        defaultDescription: "all",
      })
      .options({
        preset: { type: "string", array: true, requiresArg: true, describe: "nestjs or zod (repeatable)" },
        out: { ...pathFlag, default: "templates", describe: "The folder to copy them to" },
      }),
  async handler({ template = [], preset, out }) {
    const { eject } = await import("../../api/starter-files.js");
    const { paths, packages } = eject(template, out, preset);
    say(paths.map(shortPath).join("\n"));
    say(`${counted(paths.length, "template")}. Use them with: tablewright generate --templates ${out}`);
    if (packages.length > 0) say(`What they write needs these packages: ${packages.join(" ")}`);
  },
};

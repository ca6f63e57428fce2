import type { CommandModule } from "yargs";
import { shortPath } from "../report.js";
import { say } from "../terminal.js";

export const initCommand: CommandModule = {
  command: "init",
  describe: "Write a commented tablewright.config.ts",
  async handler() {
    const { init } = await import("../../api/init.js");
    say(`Wrote ${shortPath(init(process.cwd()))}`);
  },
};

import { firstRunHints } from "../api/first-run.js";
import type { GenerateResult } from "../api/options.js";
import { counted } from "./report.js";
import { oneLine } from "./terminal.js";

/** The closing lines of a first run. `outFlag` is the value of `--out`, which no later run remembers. */
export function nextSteps(result: GenerateResult, outFlag: string | undefined): string {
  const { missingPackages } = result;
  const { installCommand, inferable, prefix } = firstRunHints(result);
  const settings = [
    inferable.length > 0 &&
      `relations: { infer: true } gives a navigation to ${counted(inferable.length, "column")} with no foreign key, such as ${inferable[0]}`,
    prefix !== undefined &&
      `naming: { stripPrefixes: [${JSON.stringify(prefix)}] } takes that word off the names of the classes`,
    outFlag !== undefined && `out: ${JSON.stringify(outFlag)} saves passing --out each time`,
  ].filter((line) => line !== false);
  return [
    "Next:",
    ...(missingPackages.length > 0
      ? [`  Install what the code needs: ${installCommand} ${missingPackages.join(" ")}`]
      : []),
    ...(settings.length > 0 ? ["  In the config, which `tablewright init` starts:"] : []),
    ...settings.map((line) => `    ${oneLine(line)}`),
    "  `tablewright inspect` gives the reason for each relationship, and suggests more.",
  ].join("\n");
}

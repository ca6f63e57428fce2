import { firstRunHints } from "../api/first-run.js";
import type { GenerateResult } from "../api/options.js";
import { counted } from "./report.js";
import { oneLine } from "./terminal.js";

function configHeading(hasSettings: boolean, hasConfig: boolean, outFlag: string | undefined): string[] {
  if (hasConfig) return hasSettings ? ["  In the config:"] : [];
  const out =
    outFlag === undefined ? "" : ` --out ${/^[\w./-]+$/.test(outFlag) ? outFlag : JSON.stringify(outFlag)}`;
  return [
    `  \`tablewright init${out}\` writes a config with what the database suggests${hasSettings ? ":" : "."}`,
  ];
}

/** The closing lines of a first run. `outFlag` is the value of `--out`, which no later run remembers. */
export function nextSteps(result: GenerateResult, outFlag: string | undefined): string {
  const { missingPackages } = result;
  const { installCommand, hasConfig, inferable, mayInfer, lacksRoles, prefix } = firstRunHints(result);
  const settings = [
    lacksRoles && "columns has the ORM fill times such as created_at, and hides passwords and tokens",
    inferable.length > 0 &&
      `${mayInfer ? "relations: { infer: true }" : "relations.references"} gives a navigation to ${counted(inferable.length, "column")} with no foreign key, such as ${inferable[0]}`,
    prefix !== undefined &&
      `naming: { stripPrefixes: [${JSON.stringify(prefix)}] } takes that word off the names of the classes`,
    outFlag !== undefined && `out: ${JSON.stringify(outFlag)} saves passing --out each time`,
  ].filter((line) => line !== false);
  return [
    "Next:",
    ...(missingPackages.length > 0
      ? [`  Install what the code needs: ${installCommand} ${missingPackages.join(" ")}`]
      : []),
    ...configHeading(settings.length > 0, hasConfig, outFlag),
    ...settings.map((line) => `    ${oneLine(line)}`),
    "  `tablewright inspect` gives the reason for each relationship, and suggests more.",
  ].join("\n");
}

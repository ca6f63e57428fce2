import { editions, latestEdition } from "../config/editions.js";
import { installedVersion } from "../config/installed-version.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { targets, type TargetName } from "../targets/registry.js";
import type { Target, TargetOptions } from "../targets/target.js";
import type { Settings } from "./settings.js";

export interface ChosenTarget {
  readonly name: TargetName;
  readonly target: Target;
  readonly options: TargetOptions;
}

export async function chooseTarget({
  target: choice = "typeorm",
  style = "schema",
  edition = latestEdition,
  timeZone,
  out,
  cwd,
}: Settings): Promise<ChosenTarget> {
  const { name, version } = typeof choice === "string" ? { name: choice, version: undefined } : choice;
  const target = await targets[name]();
  if (!target.styles.includes(style)) {
    throw new TablewrightError(`The ${name} target has no ${style} style.`, {
      hint: `Use --style ${target.styles.join(" or ")}.`,
    });
  }
  const installed = (): string | undefined =>
    installedVersion(target.packageName, out) ?? installedVersion(target.packageName, cwd);
  const { timeZones, correctsOnImport } = editions[edition];
  const options = {
    style,
    version: version?.toString() ?? installed(),
    timeZone: timeZone ?? timeZones[name] ?? "UTC",
    correctsOnImport,
  };
  return { name, target, options };
}

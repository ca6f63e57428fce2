import type { Engine } from "../catalog/catalog.js";
import { editions, type Edition } from "../config/editions.js";
import { installedVersion } from "../config/installed-version.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { needsUrlParser } from "../introspect/needs-url-parser.js";
import { targets, type TargetName } from "../targets/registry.js";
import { driverReadsParameters } from "../targets/shared/connection.js";
import type { Target, TargetOptions } from "../targets/target.js";
import type { Settings } from "./settings.js";

export interface ChosenTarget extends Pick<TargetOptions, "style" | "version"> {
  readonly name: TargetName;
  readonly target: Target;
}

export async function chooseTarget({
  target: choice = "typeorm",
  style = "schema",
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
  return { name, target, style, version: version?.toString() ?? installed() };
}

/** The settings over the edition's defaults. */
export function targetOptions(
  { name, style, version }: ChosenTarget,
  { timeZone, source }: Settings,
  edition: Edition,
  engine: Engine,
): TargetOptions {
  const { timeZones, correctsOnImport, hasDatabaseUrlFile, suffixesMappings } = editions[edition];
  return {
    style,
    version,
    timeZone: timeZone === "utc" ? "UTC" : (timeZone ?? timeZones[name]?.[engine] ?? "UTC"),
    correctsOnImport,
    hasDatabaseUrlFile,
    suffixesMappings,
    needsUrlParser:
      engine === "mssql" || needsUrlParser(source.text, source.folder, driverReadsParameters(name, engine)),
  };
}

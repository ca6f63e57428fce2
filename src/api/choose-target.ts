import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { packageVersion } from "../files/package-root.js";
import { needsUrlParser } from "../introspect/needs-url-parser.js";
import { targets, type TargetName } from "../targets/registry.js";
import { driverReadsParameters } from "../targets/shared/connection.js";
import type { Target, TargetOptions } from "../targets/target.js";
import type { Selection } from "./select.js";
import type { EditionSettings, Settings } from "./settings.js";

/** The version of the package that code in the folder would import, if it is installed. */
function installedVersion(packageName: string, folder: string): string | undefined {
  for (let current = folder; ; current = dirname(current)) {
    const candidate = join(current, "node_modules", packageName);
    if (existsSync(join(candidate, "package.json"))) return packageVersion(candidate);
    if (dirname(current) === current) return undefined;
  }
}

export interface ChosenTarget extends Target, Pick<TargetOptions, "style" | "version"> {
  readonly name: TargetName;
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
  return { ...target, name, style, version: version?.toString() ?? installed() };
}

/** The settings over the edition's defaults. */
export function targetOptions(
  { name, style, version }: ChosenTarget,
  { timeZone, source, defaults }: EditionSettings,
  { catalog, tables }: Selection,
): TargetOptions {
  const { engine } = catalog;
  const selected = new Set(tables);
  return {
    ...defaults,
    style,
    version,
    timeZone: timeZone === "utc" ? "UTC" : (timeZone ?? defaults.timeZones[name]?.[engine] ?? "UTC"),
    excludedTables: catalog.tables.filter((table) => !selected.has(table)).map(({ name }) => name),
    needsUrlParser:
      engine === "mssql" || needsUrlParser(source.text, source.folder, driverReadsParameters(name, engine)),
  };
}

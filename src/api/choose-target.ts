import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { didYouMean } from "../diagnostics/did-you-mean.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { packageVersion } from "../files/package-root.js";
import { needsUrlParser } from "../introspect/needs-url-parser.js";
import { isView } from "../normalize/tables/mapped-table.js";
import { targets, type TargetName } from "../targets/registry.js";
import type { SafeguardChoice } from "../targets/safeguards.js";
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
  /** The release of the ORM that the output would run with, if one is installed. */
  readonly installed?: string;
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
  const installed = installedVersion(target.packageName, out) ?? installedVersion(target.packageName, cwd);
  // The config names a line, and the installed release says which of that line.
  const isOfLine = version === undefined || installed?.startsWith(`${version}.`);
  return { ...target, name, style, version: isOfLine ? installed : version.toString(), installed };
}

function safeguardChoice(
  { name, safeguards: table = [] }: ChosenTarget,
  settings: EditionSettings,
): SafeguardChoice {
  const { defaults, safeguards = defaults.safeguards } = settings;
  if (safeguards === "all") return { allBut: defaults.withheldSafeguards[name] ?? [] };
  if (safeguards === "needed") return { only: [] };
  const names = table.map((one) => one.name);
  const unknown = safeguards.find((one) => !names.includes(one));
  if (unknown === undefined) return { only: safeguards };
  throw new TablewrightError(`The ${name} target has no safeguard "${unknown}".`, {
    hint: didYouMean(unknown, names) ?? `Its safeguards are ${names.join(", ")}.`,
  });
}

/** The settings over the edition's defaults. */
export function targetOptions(
  target: ChosenTarget,
  settings: EditionSettings,
  { catalog }: Selection,
): TargetOptions {
  const { name, style, version } = target;
  const { timeZone, source, defaults } = settings;
  const { engine } = catalog;
  return {
    ...defaults,
    style,
    version,
    safeguards: safeguardChoice(target, settings),
    timeZone: timeZone === "utc" ? "UTC" : (timeZone ?? defaults.timeZones[name]?.[engine] ?? "UTC"),
    knownTables: [...catalog.tables.filter((table) => !isView(table)), ...(catalog.namesakes ?? [])],
    knownEnums: catalog.enums,
    needsUrlParser:
      engine === "mssql" || needsUrlParser(source.text, source.folder, driverReadsParameters(name, engine)),
  };
}

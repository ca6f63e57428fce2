import { relative } from "node:path";
import type { GenerateResult } from "../api/options.js";
import { groupBy } from "../collections/maps.js";
import { messageOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import type { Warning } from "../diagnostics/warning.js";
import { note, oneLine } from "./terminal.js";

const namesShown = 3;

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** The path from the working folder, unless that leads upwards. */
export function shortPath(path: string): string {
  const short = relative("", path);
  return short.startsWith("..") ? path : short || ".";
}

function listed(counts: readonly (readonly [string, number])[]): string {
  return counts.map(([kind, count]) => `${count} ${kind}`).join(", ");
}

function leftOut({ leftAlone }: GenerateResult): string[] {
  if (!leftAlone) return [];
  const { tables, columns, indexes } = leftAlone;
  if (tables + columns + indexes === 0) return [];
  const counts = [counted(tables, "table"), counted(columns, "column"), counted(indexes, "index", "indexes")];
  return [`Left out of migrations: ${counts.join(", ")}`];
}

/** A few of the names, and how many more there are. */
function someOf(all: readonly string[]): string {
  const names = [...new Set(all)];
  const more = names.length - namesShown;
  return `${names.slice(0, namesShown).join(", ")}${more > 0 ? ` and ${more} more` : ""}`;
}

/** A line for each safeguard that the catalog calls for. */
function neededSafeguards({ safeguards }: GenerateResult, isVerbose: boolean): string[] {
  const needed = safeguards.filter(({ reason }) => reason !== undefined);
  const groups = groupBy(needed, ({ name, entity }) => (isVerbose ? `${name} ${entity}` : name));
  return [...groups.values()].flatMap(([first, ...others]) => {
    if (!first) return [];
    const alike = others.length > 0 ? ` (likewise ${someOf(others.map(({ entity }) => entity))})` : "";
    return oneLine(`Safeguard ${first.name} for ${first.entity}: ${first.reason}${alike}`);
  });
}

/** What a run did, or would do, in a few lines. */
export function summary(report: GenerateResult, isDryRun: boolean, isVerbose = false): string {
  const { model, files, warnings, out } = report;
  const { entities, relationships } = model;
  const kinds = ["one-to-one", "one-to-many", "many-to-many"].map(
    (kind) => [kind, relationships.filter((one) => one.kind === kind).length] as const,
  );
  const outcomes = ["created", "updated", "deleted", "kept", "unchanged"]
    .map((kind) => [kind, files.filter(({ outcome }) => outcome === kind).length] as const)
    .filter(([, count]) => count > 0);
  const backups = files.flatMap(({ path, backup }) => (backup ? [`Your ${path} is saved as ${backup}`] : []));
  return [
    ...(isDryRun ? [] : backups),
    `${counted(entities.length, "entity", "entities")}, ${counted(relationships.length, "relationship")} (${listed(kinds)})`,
    ...neededSafeguards(report, isVerbose),
    ...leftOut(report),
    `${counted(files.length, "file")} in ${shortPath(out)}: ${listed(outcomes) || "none"}${isDryRun ? " (nothing was written)" : ""}`,
    counted(warnings.length, "warning"),
  ].join("\n");
}

/** For the codes whose messages say only what is the matter. */
const remedies: readonly (readonly [RegExp, string])[] = [
  [/-(left-alone|partly-compared)$/, "Write their migrations by hand."],
  [/^foreign-key-target-excluded$/, "Include the targets to get the navigations."],
  [/^no-primary-key$/, "To choose another, set key under tables."],
];

/** A count, a few names, and the message once: that of the first object, where they differ. */
function groupLines(first: Warning, others: readonly Warning[]): string[] {
  const { code, object, message } = first;
  if (others.length === 0) return [`${object}: ${message} [${code}]`];
  const names = someOf([object, ...others.map((other) => other.object)]);
  const example = others.every((other) => other.message === message) ? message : `${object}: ${message}`;
  const remedy = remedies.flatMap(([codes, text]) => (codes.test(code) ? text : []));
  return [`${others.length + 1} times, for ${names} [${code}]`, `  ${[example, ...remedy].join(" ")}`];
}

export function reportWarnings(warnings: readonly Warning[], isVerbose = false): void {
  const groups = isVerbose
    ? warnings.map((one) => [one])
    : [...groupBy(warnings, ({ code }) => code).values()];
  for (const [first, ...others] of groups) {
    if (first)
      note(groupLines(first, others).map(oneLine).join("\n"), { text: "warning:", colour: "yellow" });
  }
  if (groups.length < warnings.length)
    note("--verbose lists every warning, and `silence` in the config hides a code or an object.");
}

export function reportError(error: unknown, isVerbose: boolean): void {
  const fault = "This is a fault in Tablewright. Please report it, with the output of --verbose.";
  const hint = error instanceof TablewrightError ? error.hint : fault;
  const message = messageOf(error).replaceAll("\r\n", "\n");
  note(hint === undefined ? message : `${message}\n${hint}`, { text: "error:", colour: "red" });
  // Only the stacks: the other fields of a driver's error may hold its settings.
  for (let cause = error; isVerbose && cause instanceof Error; cause = cause.cause) note(cause.stack ?? "");
}

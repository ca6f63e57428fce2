import { relative } from "node:path";
import type { GenerateResult } from "../api/options.js";
import { messageOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import type { Warning } from "../diagnostics/warning.js";
import { note } from "./terminal.js";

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

/** What a run did, or would do, in a few lines. */
export function summary(report: GenerateResult, isDryRun: boolean): string {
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
    ...leftOut(report),
    `${counted(files.length, "file")} in ${shortPath(out)}: ${listed(outcomes) || "none"}${isDryRun ? " (nothing was written)" : ""}`,
    counted(warnings.length, "warning"),
  ].join("\n");
}

export function reportWarnings(warnings: readonly Warning[]): void {
  for (const { code, object, message } of warnings) {
    note(`${object}: ${message} [${code}]`, { text: "warning:", colour: "yellow" });
  }
}

export function reportError(error: unknown, isVerbose: boolean): void {
  const fault = "This is a fault in Tablewright. Please report it, with the output of --verbose.";
  const hint = error instanceof TablewrightError ? error.hint : fault;
  const message = messageOf(error).replaceAll("\r\n", "\n");
  note(hint === undefined ? message : `${message}\n${hint}`, { text: "error:", colour: "red" });
  // Only the stacks: the other fields of a driver's error may hold its settings.
  for (let cause = error; isVerbose && cause instanceof Error; cause = cause.cause) note(cause.stack ?? "");
}

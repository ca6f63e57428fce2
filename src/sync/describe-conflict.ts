import type { Conflict } from "./sync-plan.js";

const maxLines = 40;

function side(title: string, code: string | undefined): string[] {
  if (code === undefined) return [];
  const lines = code.trimEnd().split(/\r?\n/);
  const shown = lines.slice(0, maxLines).map((line) => `    ${line}`.trimEnd());
  if (lines.length > maxLines) shown.push(`    ... ${lines.length - maxLines} more lines`);
  return [`  ${title}:`, ...shown];
}

export function describeConflict({ path, line, reason, yours, generated }: Conflict): string {
  const place = line === undefined ? path : `${path}:${line}`;
  return [`${place}: ${reason}`, ...side("yours", yours), ...side("generated", generated)].join("\n");
}

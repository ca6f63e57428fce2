import type { Change } from "./sync-plan.js";

const signs = { added: "+", changed: "~", removed: "-", kept: "kept", overwritten: "overwrote" };

export function describeChange({ kind, subject, detail }: Change): string {
  return `${signs[kind]} ${subject}${detail === undefined ? "" : `: ${detail}`}`;
}

import { explorerPage } from "./explorer-page.js";
import type { Inspection } from "./inspection.js";
import { mermaidLines } from "./mermaid-lines.js";
import { printable } from "./printable.js";
import { textLines } from "./text-lines.js";

export type InspectionFormat = "text" | "json" | "mermaid" | "html";

const formats: Readonly<Record<Exclude<InspectionFormat, "html">, (inspection: Inspection) => string[]>> = {
  text: textLines,
  json: (inspection) => JSON.stringify(inspection, undefined, 2).split("\n"),
  mermaid: mermaidLines,
};

/** The whole output, with its last line end. Names from the database cannot act on a terminal. */
export function formatInspection(inspection: Inspection, format: InspectionFormat): string {
  if (format === "html") return explorerPage(inspection);
  return `${formats[format](inspection).map(printable).join("\n")}\n`;
}

const beginnings = [
  /^.+\n\nEntities \(\d+\)\n/,
  /^\{\s*"formatVersion": \d+,\s*"database": \{/,
  /^erDiagram\n {2}".+" \{\n/,
  /^<!doctype html>[^]*<meta name="generator" content="Tablewright/i,
];

/** Whether a text begins as one of the formats does. */
export function beginsAsInspection(start: string): boolean {
  return beginnings.some((beginning) => beginning.test(start));
}

import type { Inspection } from "./inspection.js";
import { mermaidLines } from "./mermaid-lines.js";
import { textLines } from "./text-lines.js";

// Control characters, line separators, and the marks that reorder the text around them.
const unprintable = /[\p{Cc}\u2028\u2029\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/gu;

/** One line, with an escape that JSON and JavaScript both read for each character that would act on a terminal. */
function printable(line: string): string {
  return line.replace(
    unprintable,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export type InspectionFormat = "text" | "json" | "mermaid";

const formats: Readonly<Record<InspectionFormat, (inspection: Inspection) => string[]>> = {
  text: textLines,
  json: (inspection) => JSON.stringify(inspection, undefined, 2).split("\n"),
  mermaid: mermaidLines,
};

/** The whole output, with its last line end. Names from the database cannot act on a terminal. */
export function formatInspection(inspection: Inspection, format: InspectionFormat): string {
  return `${formats[format](inspection).map(printable).join("\n")}\n`;
}

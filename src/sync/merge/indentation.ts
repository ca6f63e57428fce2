import type { ParsedSource } from "../syntax/parse-source.js";

/** The white space that starts the line of a position. */
export function indentAt({ text }: ParsedSource, position: number): string {
  const pattern = /[ \t]*/y;
  pattern.lastIndex = position === 0 ? 0 : text.lastIndexOf("\n", position - 1) + 1;
  return pattern.exec(text)?.[0] ?? "";
}

/** Moves the later lines of code from one depth to another, unless that could alter a template literal. */
export function reindent(text: string, from: string, to: string): string {
  if (from === to || text.includes("`")) return text;
  return text.replace(/\n([ \t]*)(?![ \t\r\n])/g, (line, indent: string) => {
    return indent.startsWith(from) ? `\n${to}${indent.slice(from.length)}` : line;
  });
}

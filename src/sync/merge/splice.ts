import type { Span } from "../syntax/parse-source.js";

export interface Edit extends Span {
  readonly text: string;
}

/** Applies edits that do not overlap. Insertions at one position keep their order. */
export function splice(text: string, edits: readonly Edit[]): string {
  let result = "";
  let position = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position);
}

/** Any text as lines that are safe inside a comment: they cannot close it or pass for a compiler directive. */
export function commentLines(text: string): string[] {
  return text
    .replaceAll("*/", "*\\/")
    .replaceAll("@ts-", "\\@ts-")
    .trim()
    .split(/\r\n|[\n\r\u0085\u2028\u2029]/)
    .map((line) => line.replace(/[^\P{Cc}\t]|[\u202a-\u202e\u2066-\u2069]/gu, " ").trimEnd());
}

/** The `docs` of a ts-morph structure: one JSDoc with these paragraphs, or none. */
export function docs(...paragraphs: readonly (string | undefined)[]): string[] | undefined {
  const text = paragraphs.filter((paragraph) => paragraph?.trim()).join("\n\n");
  return text ? [commentLines(text).join("\n")] : undefined;
}

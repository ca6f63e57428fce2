/** Drops what a paste brings along (spaces, quotes, `DATABASE_URL=`, `psql`) and the `jdbc:` before a URL. */
export function unwrap(text: string): string {
  return text
    .trim()
    .replace(/^(export\s+)?DATABASE_URL\s*=\s*|^psql\s+/, "")
    .replace(/^(["'`])([^]*)\1$|^[“‘]([^]*)[”’]$/, "$2$3")
    .trim()
    .replace(/^jdbc:(jtds:)?/i, "");
}

import { storedValue } from "../values/time.js";

/** As SQLite's own date functions write it, so that dates compare rightly as text. */
export function utcText(date: Date): string {
  const unreadable = Number.isNaN(date.getTime()) ? storedValue(date) : undefined;
  if (unreadable !== undefined) return String(unreadable);
  return date
    .toISOString()
    .replace("T", " ")
    .replace(/(\.000)?Z$/, "");
}

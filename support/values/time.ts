// Times between the database's text and a Date, with nothing lost on the way back.

/** The zone in which a time without a zone is meant. */
export type TimeZone = "UTC" | "local";

const timePattern =
  /^(\d{4,6})-(\d\d)-(\d\d)(?:[ T](\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?)?\s*(Z|UTC|[+-]\d\d(?::?\d\d){0,2})?( BC)?$/i;

/** What each Date was read from, and the time that it had then. */
const sources = new WeakMap<Date, { readonly stored: string | number; readonly time: number }>();

function offsetInSeconds(offset: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = (offset.match(/\d\d/g) ?? []).map(Number);
  return (offset.startsWith("-") ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds);
}

function parseTime(text: string, zone: TimeZone): Date {
  const parts = timePattern.exec(text.trim());
  if (!parts) return new Date(NaN);
  const [year = 0, month = 0, day = 0, hours = 0, minutes = 0, seconds = 0] = parts
    .slice(1, 7)
    .map((part) => Number(part ?? 0));
  const [fraction = "", offset, beforeChrist] = parts.slice(7);
  if (month < 1 || month > 12 || day < 1 || day > 31) return new Date(NaN);
  const fullYear = beforeChrist ? 1 - year : year;
  const milliseconds = Number(fraction.padEnd(3, "0").slice(0, 3));
  const date = new Date(2000, 0, 1, 12);
  if (offset === undefined && zone === "local") {
    date.setFullYear(fullYear, month - 1, day);
    date.setHours(hours, minutes, seconds, milliseconds);
  } else {
    date.setUTCFullYear(fullYear, month - 1, day);
    date.setUTCHours(hours, minutes, seconds - offsetInSeconds(offset ?? ""), milliseconds);
  }
  return date;
}

/**
 * Makes a Date remember the value that it stands for. A Date has no microseconds, no spelling and no hour that the
 * clocks skipped, yet a key needs all three to find its row again.
 */
export function rememberStored(date: Date, stored: string | number): Date {
  sources.set(date, { stored, time: date.getTime() });
  return date;
}

/** The value that a Date was read from, unless it has been changed since. */
export function storedValue(date: Date): string | number | undefined {
  const source = sources.get(date);
  return source && Object.is(source.time, date.getTime()) ? source.stored : undefined;
}

/** Reads a stored time. One that no Date can hold, such as `0000-00-00` or `infinity`, gives an invalid Date. */
export function readTime(text: string, zone: TimeZone): Date {
  return rememberStored(parseTime(text, zone), text);
}

/** Reads a time that SQLite holds as a number: by its size a Julian day, or seconds or milliseconds since 1970. */
export function readNumericTime(value: number): Date {
  const isJulianDay = value > 1e6 && value < 1e7;
  const sinceEpoch = Math.abs(value) < 1e10 ? value * 1000 : value;
  return rememberStored(
    new Date(Math.round(isJulianDay ? (value - 2440587.5) * 86400000 : sinceEpoch)),
    value,
  );
}

/** A Date as `2024-05-01 10:00:00.000` on the clocks of the zone. */
export function formatTime(date: Date, zone: TimeZone): string {
  if (Number.isNaN(date.getTime())) throw new RangeError("An invalid Date cannot be stored.");
  const shown = new Date(date);
  if (zone === "local") {
    shown.setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate());
    shown.setUTCHours(date.getHours(), date.getMinutes(), date.getSeconds());
  }
  const year = shown.getUTCFullYear();
  const rest = shown.toISOString().slice(-20, -1).replace("T", " ");
  return `${String(year < 1 ? 1 - year : year).padStart(4, "0")}${rest}${year < 1 ? " BC" : ""}`;
}

/** The value to store for a Date in a column without a zone: what it was read from, or else its time in the zone. */
export function writeTime(date: Date, zone: TimeZone): string | number {
  return storedValue(date) ?? formatTime(date, zone);
}

// Times between the database's text and a Date, with nothing lost on the way back.

/** The zone in which a time without a zone is meant. */
export type TimeZone = "UTC" | "local";

const timePattern =
  /^(\d{4,6})-(\d\d)-(\d\d)(?:[ T](\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?)?\s*(Z|UTC|[+-]\d\d(?::?\d\d){0,2})?( BC)?$/i;

/** A hidden property of the Date itself, since a WeakMap slows to a crawl with millions of keys. */
const source = Symbol("source");

interface ReadDate extends Date {
  /** What the Date was read from, and the time that it had then. */
  readonly [source]?: { readonly stored: string | number; readonly time: number };
}

function offsetInSeconds(offset: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = (offset.match(/\d\d/g) ?? []).map(Number);
  return (offset.startsWith("-") ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds);
}

function parseTime(text: string, zone: TimeZone): Date {
  const parts = timePattern.exec(text.trim());
  if (!parts) return new Date(NaN);
  const [, , , , hours = 0, minutes = 0, seconds = 0, fraction = "", offset, beforeChrist] = parts;
  const [year, month, day] = [Number(parts[1]), Number(parts[2]), Number(parts[3])];
  if (month < 1 || month > 12 || day < 1 || day > 31) return new Date(NaN);
  const fullYear = beforeChrist ? 1 - year : year;
  const milliseconds = Number(fraction.padEnd(3, "0").slice(0, 3));
  const isLocal = offset === undefined && zone === "local";
  const date = isLocal ? new Date(2000, 0, 1, 12) : new Date(0);
  if (isLocal) {
    date.setFullYear(fullYear, month - 1, day);
    date.setHours(Number(hours), Number(minutes), Number(seconds), milliseconds);
  } else {
    const shift = offset === undefined ? 0 : offsetInSeconds(offset);
    date.setUTCFullYear(fullYear, month - 1, day);
    date.setUTCHours(Number(hours), Number(minutes), Number(seconds) - shift, milliseconds);
  }
  return date;
}

/**
 * Makes a Date remember the value that it stands for. A Date has no microseconds, no spelling and no hour that the
 * clocks skipped, yet a key needs all three to find its row again.
 */
export function rememberStored(date: Date, stored: string | number): Date {
  return Object.defineProperty(date, source, { value: { stored, time: date.getTime() }, configurable: true });
}

/** The value that a Date was read from, unless it has been changed since. */
export function storedValue(date: Date): string | number | undefined {
  const read = (date as ReadDate)[source];
  return read && Object.is(read.time, date.getTime()) ? read.stored : undefined;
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

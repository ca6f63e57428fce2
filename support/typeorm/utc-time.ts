// Times without a zone as UTC, under a plain DataSource, whose driver reads and writes them as local time.
import { formatTime, readTime, rememberStored, storedValue } from "../values/time.js";
import { comparable } from "./comparable.js";
import type { StandIn } from "./correct.js";
import { TimeText, utcTimestamp } from "./utc-timestamp.js";

const hour = 3_600_000;

/** Whether the driver would also have made this Date of an hour that the clocks skipped. */
function followsSkippedHour(date: Date): boolean {
  const skipped =
    (new Date(date.getTime() - 3 * hour).getTimezoneOffset() - date.getTimezoneOffset()) * 60_000;
  return skipped > 0 && new Date(date.getTime() - skipped).getTimezoneOffset() !== date.getTimezoneOffset();
}

/** Takes the clock reading of a Date that the driver made, and means it as UTC. */
export function asUtc(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asUtc);
  if (typeof value === "string") return readTime(value, "UTC");
  // After an insert, TypeORM may convert a value twice.
  if (!(value instanceof Date) || storedValue(value) !== undefined) return value;
  if (Number.isNaN(value.getTime())) return rememberStored(value, "0000-00-00 00:00:00");
  const text = formatTime(value, "local");
  if (!followsSkippedHour(value)) return readTime(text, "UTC");
  throw new Error(
    `The driver cannot tell ${text} from the hour that the clocks skipped. Run with TZ=UTC, or use the generated ` +
      `data source: replace "new DataSource(" with "new GeneratedDataSource(", which the entities' index.ts exports.`,
  );
}

function asText(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asText);
  if (!(value instanceof Date)) return utcTimestamp.to(value);
  const isZero = Number.isNaN(value.getTime()) && storedValue(value) !== undefined;
  return new TimeText(isZero ? "0000-00-00 00:00:00" : formatTime(value, "UTC"));
}

export const utcTime: StandIn = { standsInFor: "time", from: asUtc, to: comparable(asText) };

// SQLite keeps a time as it was given, and TypeORM knows only its own spelling. So the mapping calls such a column
// `text`, which leaves its values to these transformers.
import type { ValueTransformer } from "typeorm";
import { comparable } from "./comparable.js";
import { parseTime, utcText } from "./utc-text.js";

/** By its size, a number is a Julian day, or seconds or milliseconds since 1970. */
function timeOf(value: unknown, usualZone: "Z" | ""): unknown {
  if (typeof value === "string") return parseTime(value, usualZone);
  if (typeof value !== "number") return value;
  if (value > 1e6 && value < 1e7) return new Date(Math.round((value - 2440587.5) * 86_400_000));
  return new Date(Math.round(Math.abs(value) < 1e10 ? value * 1000 : value));
}

function textOf(value: unknown, usualZone: "Z" | ""): unknown {
  const time = typeof value === "string" ? parseTime(value, usualZone) : value;
  if (!(time instanceof Date)) return value;
  return utcText(usualZone ? time : new Date(time.getTime() - time.getTimezoneOffset() * 60_000)) ?? value;
}

/** A time without a zone is in UTC. */
export const sqliteTimestamp: ValueTransformer = {
  from: (value) => timeOf(value, "Z"),
  to: comparable((value) => textOf(value, "Z")),
};

/** A time without a zone is in that of the process. */
export const sqliteLocalTimestamp: ValueTransformer = {
  from: (value) => timeOf(value, ""),
  to: comparable((value) => textOf(value, "")),
};

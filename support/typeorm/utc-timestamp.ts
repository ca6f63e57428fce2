import { comparable } from "./comparable.js";
import { parseTime, utcText } from "./utc-text.js";

/** Marks a Date that is done, since TypeORM may convert a value twice after an insert. */
const converted = Symbol("converted");

/** The driver makes a local Date of the stored time. This gives the same clock reading in UTC. */
function asUtc(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asUtc);
  if (typeof value === "string") value = parseTime(value, "");
  if (!(value instanceof Date) || value.getTimezoneOffset() === 0 || converted in value) return value;
  const date = new Date(0);
  date.setUTCFullYear(value.getFullYear(), value.getMonth(), value.getDate());
  date.setUTCHours(value.getHours(), value.getMinutes(), value.getSeconds(), value.getMilliseconds());
  return Object.defineProperty(date, converted, { value: true });
}

/** TypeORM would turn a string back into a local Date, but hands this to the driver as it is. */
export class TimeText {
  constructor(readonly text: string) {}

  toPostgres(): string {
    return this.text;
  }

  toSqlString(): string {
    return `'${this.text}'`;
  }
}

function asText(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asText);
  const text = utcText(value);
  return text === undefined ? value : new TimeText(text);
}

/** For a time without a zone: it is stored as UTC, whatever the zone of the process. */
export const utcTimestamp = {
  from: asUtc,
  to: comparable(asText),
  /** By this, a safeguard that has the driver speak UTC finds the transformer and takes it away. */
  standsInFor: "time",
};

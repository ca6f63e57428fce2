// What a stored cell and a property's value mean, as text that is equal where they are. It shares no code with the
// generated models, so that the two cannot be wrong alike.
import type { Column } from "../../../src/catalog/column.js";
import { sqliteKind } from "../../../src/targets/shared/driver-values.js";
import { childTimeZone } from "../session.js";
import type { Sql } from "../sql.js";
import type { Cell } from "./dump.js";

/** Of an `opaque` value, a read shows only whether it is null. Writing it back shows the rest. */
export type Kind =
  | "boolean"
  | "number"
  | "float"
  | "double"
  | "bits"
  | "bytes"
  | "text"
  | "timestamp"
  | "date"
  | "time"
  | "json"
  | "any"
  | "opaque";

const kindsByName: [RegExp, Kind][] = [
  [/^boolean$/, "boolean"],
  [/^(real|float)$/, "float"],
  [/^double/, "double"],
  [/^((tiny|small|medium|big)?int(eger)?|numeric|decimal|year|oid)$/, "number"],
  [/^(bytea|(var)?binary|.*blob)$/, "bytes"],
  [/^(datetime|timestamp.*)$/, "timestamp"],
  [/^date$/, "date"],
  [/^time( without.*)?$/, "time"],
  [/^jsonb?$/, "json"],
  [/^(character.*|(var)?char|.*text|name|enum|set|uuid|inet\d?|cidr|macaddr8?|xml|ltree)$/, "text"],
];

const sqliteKinds: Record<string, Kind> = {
  integer: "number",
  real: "number",
  decimal: "number",
  blob: "bytes",
};

export function kindOf({ type }: Column, engine: Sql["engine"]): Kind {
  if (engine === "sqlite") {
    const kind = sqliteKind(type) ?? "any";
    return sqliteKinds[kind] ?? (kind === "datetime" ? "timestamp" : (kind as Kind));
  }
  if (type.dimensions) return "opaque";
  if (engine === "mysql" && type.name === "bit") return "bits";
  return kindsByName.find(([pattern]) => pattern.test(type.name))?.[1] ?? "opaque";
}

const offsets = new Intl.DateTimeFormat("en", { timeZone: childTimeZone, timeZoneName: "longOffset" });

function offsetOf(text: string) {
  const [hours = 0, minutes = 0, seconds = 0] = (text.match(/\d\d/g) ?? []).map(Number);
  return (text.includes("-") ? -1000 : 1000) * (hours * 3600 + minutes * 60 + seconds);
}

export const localOffset = (instant: number) => offsetOf(offsets.format(instant).split("GMT")[1]!);

/** As JavaScript has it: the earlier of two readings, and an hour later where the clocks skipped one. */
function localInstant(wallClock: number) {
  const readings = [-1, 1].map((days) => wallClock - localOffset(wallClock + days * 86_400_000));
  return readings.find((instant) => instant + localOffset(instant) === wallClock) ?? readings[0]!;
}

function instantOf(stored: string | number, isLocal: boolean) {
  if (typeof stored === "number") {
    // SQLite: a Julian day, or seconds or milliseconds since 1970.
    if (stored < 1e7) return Math.round((stored - 2440587.5) * 86_400_000);
    return stored < 1e10 ? stored * 1000 : stored;
  }
  const parts = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(:\d\d)?(\.\d{1,3})?\d*)? ?(Z|[+-][\d:]+)?$/.exec(
    stored,
  );
  if (!parts) return NaN;
  const [, day, clock = "00:00", seconds = ":00", fraction = "", zone] = parts;
  const wallClock = Date.parse(`${day}T${clock}${seconds}${fraction}Z`);
  if (zone) return wallClock - offsetOf(zone);
  return isLocal && !Number.isNaN(wallClock) ? localInstant(wallClock) : wallClock;
}

function sortedKeys(_: string, value: unknown) {
  const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
  return isObject ? Object.fromEntries(Object.entries(value).sort()) : value;
}

function digitsOf(text: string) {
  if (/e/i.test(text)) return String(Number(text));
  return text.replace(/^(-?)0+(?=\d)/, "$1").replace(/\.0*$|(?<=\.\d*[1-9])0+$/, "");
}

export function meanings({ engine }: Sql, isLocal: boolean, parsedAsJson: Column[] = []) {
  const kinds = new Map<Column, Kind>(parsedAsJson.map((column) => [column, "json"]));
  const kind = (column: Column) =>
    kinds.get(column) ?? kinds.set(column, kindOf(column, engine)).get(column)!;

  function ofValue(column: Column, value: unknown): string {
    if (value === null || value === undefined) return String(value);
    const text = Buffer.isBuffer(value) ? `0x${value.toString("hex")}` : String(value);
    switch (kind(column)) {
      case "opaque":
        return "set";
      case "json":
        return JSON.stringify(value, sortedKeys);
      case "boolean":
        return String(Number(value));
      case "bits":
        return String(BigInt(typeof value === "boolean" ? value : text));
      case "float":
        return Number(value).toPrecision(6);
      case "double":
        return String(Number(value));
      case "number":
        return typeof value === "boolean" ? String(Number(value)) : digitsOf(text);
      case "time":
        return text.replace(/\.0*$|(?<=\.\d*[1-9])0+$/, "");
      case "date":
        return value instanceof Date ? (value.toJSON() ?? "invalid").slice(0, 10) : text.slice(0, 10);
      case "timestamp": {
        const date = value instanceof Date ? value : new Date(instantOf(value as string, isLocal));
        return date.toJSON() ?? "invalid";
      }
      default:
        return JSON.stringify(text);
    }
  }

  function sqliteValue(literal: string) {
    if (literal.startsWith("'")) return literal.slice(1, -1).replaceAll("''", "'");
    if (literal.startsWith("X'")) return Buffer.from(literal.slice(2, -1), "hex");
    return /^-?\d{16,}$/.test(literal) ? BigInt(literal) : Number(literal);
  }

  function storedValue(column: Column, cell: Buffer) {
    if (engine === "sqlite") return sqliteValue(cell.toString());
    if (kind(column) === "bits") return cell;
    if (kind(column) !== "bytes") return cell.toString();
    return engine === "mysql" ? cell : Buffer.from(cell.toString().slice(2), "hex");
  }

  function ofCell(column: Column, cell: Cell): string {
    if (cell === null) return "null";
    const value = storedValue(column, cell);
    if (kind(column) === "boolean") return /^(f(alse)?|no?|0)$/i.test(String(value)) ? "0" : "1";
    if (kind(column) !== "json" || typeof value !== "string") return ofValue(column, value);
    try {
      return ofValue(column, JSON.parse(value));
    } catch {
      return ofValue(column, value);
    }
  }

  /** For a cell that was written. A time, a flag or JSON has many spellings, and all else must be stored exactly. */
  const ofWritten = (column: Column, cell: Cell) =>
    /timestamp|boolean|json/.test(kind(column)) ? ofCell(column, cell) : exactly(cell);

  return { kind, ofValue, ofCell, ofWritten };
}

export function exactly(cell: Cell) {
  if (cell === null) return "null";
  return cell.toString().includes("\ufffd") ? `0x${cell.toString("hex")}` : JSON.stringify(cell.toString());
}

// Writes the PostgreSQL values that the driver reads as objects, and reads hstore.
import type { AbstractDataType, Sequelize } from "sequelize";
import { SqlType } from "./column-types.js";
import { prepareConnections, type PgClient } from "./connections.js";

type Range = { value: unknown; inclusive: boolean }[];

function scalarText(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  return Buffer.isBuffer(value) ? `\\x${value.toString("hex")}` : String(value);
}

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

/** An array that `DataTypes.ARRAY` would write wrongly. */
export function sqlArray<Item>(sql: string, toText?: (item: Item) => string): AbstractDataType {
  function itemText(item: unknown): string {
    if (item === null) return "NULL";
    if (toText) return quoted(toText(item as Item));
    return Array.isArray(item) ? arrayText(item) : quoted(scalarText(item));
  }
  function arrayText(items: unknown[]): string {
    return `{${items.map(itemText).join(",")}}`;
  }
  return new SqlType(sql, arrayText);
}

export function jsonText(value: unknown): string {
  return JSON.stringify(value);
}

export function intervalText(interval: Record<string, number | undefined>): string {
  const parts = Object.entries(interval).map(([unit, count]) => `${count ?? 0} ${unit}`);
  return parts.join(" ") || "0";
}

export function pointText({ x, y }: { x: number; y: number }): string {
  return `(${x},${y})`;
}

export function circleText({ x, y, radius }: { x: number; y: number; radius: number }): string {
  return `<(${x},${y}),${radius}>`;
}

export function rangeText([lower, upper]: Range): string {
  if (!lower || !upper) return "empty";
  const bounds = [lower, upper].map(({ value }) => scalarText(value ?? "")).join(",");
  return (lower.inclusive ? "[" : "(") + bounds + (upper.inclusive ? "]" : ")");
}

/** Gives a type's text the times on the clocks of the process, in place of those in UTC. */
export function inLocalTime(type: AbstractDataType): AbstractDataType {
  function local(utc: string): string {
    const date = new Date(utc);
    return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, -1);
  }
  return new SqlType(type.toSql(), (value) => type.stringify(value).replace(/\d{4}-[\d-]+T[\d:.]+Z/g, local));
}

export function hstoreText(pairs: Record<string, string | null>): string {
  return Object.entries(pairs)
    .map(([key, value]) => `${quoted(key)}=>${value === null ? "NULL" : quoted(value)}`)
    .join(",");
}

function parseHstore(text: string): Record<string, string | null> {
  const unquoted = (part: string): string => part.slice(1, -1).replace(/\\(.)/gs, "$1");
  const pairs = [...text.matchAll(/("(?:[^"\\]|\\.)*")=>(NULL|"(?:[^"\\]|\\.)*")/gs)];
  return Object.fromEntries(
    pairs.map(([, key = "", value = ""]) => [unquoted(key), value === "NULL" ? null : unquoted(value)]),
  );
}

/** Reads hstore, for which Sequelize would need one more package. */
export function readHstore(sequelize: Sequelize): void {
  const textArrayId = 1009;
  prepareConnections<PgClient>(sequelize, "readHstore", async (client) => {
    const parseArray = client.getTypeParser(textArrayId) as (text: string) => (string | null)[];
    const { rows } = await client.query<{ oid: number; typarray: number }>(
      "SELECT oid, typarray FROM pg_type WHERE typname = 'hstore'",
    );
    for (const { oid, typarray } of rows) {
      client.setTypeParser(oid, parseHstore);
      client.setTypeParser(typarray, (text) =>
        parseArray(text).map((item) => (item === null ? null : parseHstore(item))),
      );
    }
  });
}

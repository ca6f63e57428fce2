// Writes the PostgreSQL values that the driver reads as objects.
import type { AbstractDataType } from "sequelize";
import { SqlType } from "./column-types.js";
import { asTime, scalarText } from "./postgres-arrays.js";

type Range = { value: unknown; inclusive: boolean }[];

export function pointText({ x, y }: { x: number; y: number }): string {
  return `(${x},${y})`;
}

export function circleText({ x, y, radius }: { x: number; y: number; radius: number }): string {
  return `<(${x},${y}),${radius}>`;
}

export function rangeText([lower, upper]: Range): string {
  if (!lower || !upper) return "empty";
  const bounds = [lower, upper].map(({ value }) => scalarText(asTime(value ?? ""))).join(",");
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

import { FindOperator, type ValueTransformer } from "typeorm";

function intervalText(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(intervalText);
  if (typeof value !== "object" || value === null || value instanceof FindOperator) return value;
  const parts = Object.entries(value).filter(([, amount]) => typeof amount === "number");
  return parts.map(([unit, amount]) => `${amount} ${unit}`).join(" ") || "0";
}

/** node-postgres reads an interval as an object of its parts, but would write such an object as JSON. */
export const intervalTransformer: ValueTransformer = { from: (value) => value, to: intervalText };

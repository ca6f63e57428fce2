// Constants from the catalog or the config, in the form in which a driver returns them from their column.
import type { Engine } from "../../catalog/catalog.js";
import type { Column } from "../../catalog/column.js";

const booleans = new Map([
  ["1", true],
  ["t", true],
  ["true", true],
  ["0", false],
  ["f", false],
  ["false", false],
]);

/** The constant as a value of that TypeScript type, if it can be one. */
export function constantAs(valueType: string, text: string): string | number | boolean | undefined {
  if (valueType === "string") return text;
  if (valueType === "boolean") return booleans.get(text.toLowerCase());
  if (!valueType.startsWith("number") || valueType.endsWith("]")) return undefined;
  const number = /^-?\d*\.?\d+$/.test(text) ? Number(text) : NaN;
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : undefined;
}

/** PostgreSQL and SQL Server return a `char(n)` with spaces up to its length. */
export function padded(value: string | number, { type }: Column, engine: Engine): string {
  const isPadded = (engine === "postgres" || engine === "mssql") && /^(character|n?char)$/.test(type.name);
  return String(value).padEnd(isPadded && typeof type.length === "number" ? type.length : 0);
}

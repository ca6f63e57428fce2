import type { Engine } from "../../catalog/catalog.js";

/** A constant as SQL. */
export function sqlLiteral(value: string | number, engine: Engine): string {
  if (typeof value === "number") return String(value);
  const text = (engine === "mysql" ? value.replaceAll("\\", "\\\\") : value).replaceAll("'", "''");
  return engine === "mssql" ? `N'${text}'` : `'${text}'`;
}

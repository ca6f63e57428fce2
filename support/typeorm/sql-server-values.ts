// Sends and reads SQL Server's times and decimals whole.
import { TableColumn, type Driver } from "typeorm";
import { formatTime, rememberStored, storedValue } from "../values/time.js";
import { original, requireMembers, type Column, type Mapping, type StandIn } from "./correct.js";
import { sqlServerTimestamp, Text } from "./sql-server-transformers.js";
import { asUtc } from "./utc-time.js";
import { takeOverTimes } from "./zoneless-times.js";

export { decimalAsText, timeAsText } from "./sql-server-transformers.js";

/** Times without a zone as UTC, for a driver that was not told `useUTC`. */
export const sqlServerUtcTime: StandIn = { standsInFor: "time", from: asUtc, to: sqlServerTimestamp.to };

interface SqlServerDriver extends Driver {
  master?: { config: { options?: { useUTC?: boolean } } };
  buildTableVariableDeclaration(name: string, columns: Column[]): string;
}

/** The clock reading with all seven digits. The driver keeps the last four beside the Date. */
function exactText(date: Date, isUtc: boolean): string {
  const rest = "nanosecondsDelta" in date ? Math.round(Number(date.nanosecondsDelta) * 1e7) : 0;
  return formatTime(date, isUtc ? "UTC" : "local").replace(" ", "T") + String(rest).padStart(4, "0");
}

/** TypeORM leaves out precision and scale, so that 12.34 comes back from an insert as 12. */
function declareOutput(driver: SqlServerDriver): void {
  requireMembers(driver, "buildTableVariableDeclaration");
  driver.buildTableVariableDeclaration = (name, columns) => {
    const declarations = columns.map((column) => {
      const { databaseName, length, precision, scale } = column;
      const type = driver.normalizeType(column);
      const described = new TableColumn({ name: databaseName, type, length, precision, scale });
      return `${driver.escape(databaseName)} ${driver.createFullType(described)}`;
    });
    return `DECLARE ${name} TABLE (${declarations.join(", ")})`;
  };
}

export function sqlServerValues(mapping: Mapping): void {
  const { dataSource, columns } = mapping;
  const driver = dataSource.driver as SqlServerDriver;
  if (driver.options.type !== "mssql") return;
  const isUtc = driver.master?.config.options?.useUTC === true;
  if (isUtc) takeOverTimes(mapping);
  declareOutput(driver);

  function read(date: Date, { type, transformer }: Column): unknown {
    if (type === "date") return exactText(date, isUtc).slice(0, 10);
    if (type === "time")
      return exactText(date, isUtc)
        .slice(11)
        .replace(/\.?0*$/, "");
    if (transformer || storedValue(date) !== undefined) return date;
    if (type === "datetimeoffset") return rememberStored(date, `${exactText(date, true)}Z`);
    return type === "datetime2" ? rememberStored(date, exactText(date, isUtc)) : date;
  }
  const prepareHydratedValue = original(driver, "prepareHydratedValue");
  driver.prepareHydratedValue = (value, column) =>
    prepareHydratedValue(columns.has(column) && value instanceof Date ? read(value, column) : value, column);

  const preparePersistentValue = original(driver, "preparePersistentValue");
  driver.preparePersistentValue = (value, column) => {
    if (!columns.has(column) || column.transformer) return preparePersistentValue(value, column);
    if (column.type === "date" && typeof value === "string") return new Text(value);
    // TypeORM would clear the milliseconds, and in your own Date.
    return column.type === "datetime" && value instanceof Date
      ? value
      : preparePersistentValue(value, column);
  };

  // A Date with no type would go as a `datetime`, which has too few digits to find the row that it came from.
  const escape = original(driver, "escapeQueryWithParameters");
  driver.escapeQueryWithParameters = (...args) => {
    const [sql, parameters] = escape(...args);
    const exact = (value: unknown): unknown => {
      const stored = value instanceof Date ? storedValue(value) : undefined;
      return typeof stored === "string" && stored.includes("T") ? new Text(stored) : value;
    };
    return [sql, parameters.map(exact)];
  };
}

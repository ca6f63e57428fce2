// Values that Sequelize sends to SQL Server, or reads from it, wrongly.
import type { Sequelize } from "sequelize";
import { readTime, type TimeZone } from "../values/time.js";
import { prepareConnections } from "./connections.js";
import { requireMethods } from "./internals.js";

interface Cell {
  metadata: { type: { name: string } };
  value: unknown;
}

interface TediousConnection {
  config: { options: { useUTC?: boolean } };
  execSql(request: { prependListener(event: "row", listener: (cells: Cell[]) => void): void }): void;
}

/** Sequelize binds null as `nvarchar`, which a binary column refuses. A literal NULL suits every column. */
export function sendNullsAsLiterals(sequelize: Sequelize): void {
  const generator = sequelize.getQueryInterface().queryGenerator as {
    format(value: unknown, ...rest: unknown[]): string;
  };
  requireMethods("sendNullsAsLiterals", generator, "format");
  const { format } = Object.getPrototypeOf(generator) as typeof generator;
  generator.format = (value, ...rest) => (value === null ? "NULL" : format.call(generator, value, ...rest));
}

function readCell(type: string, date: Date & { nanosecondsDelta?: number }, zone: TimeZone): Date {
  const text = date.toISOString().slice(0, -1);
  // Sequelize goes on to print a date on the clocks of the process, which is a day early west of UTC.
  if (type === "Date") return readTime(text, "local");
  if (type === "Time") return date;
  // Despite its name, this is in seconds.
  const ticks = Math.round((date.nanosecondsDelta ?? 0) * 1e7);
  const exact = ticks === 0 ? text : text + String(ticks).padStart(4, "0");
  return readTime(type === "DateTimeOffset" ? `${exact}Z` : exact, zone);
}

/** Reads each date as the day that is stored, and each time into a Date that remembers all seven digits. */
export function readSqlServerTimes(sequelize: Sequelize, zone: TimeZone = "UTC"): void {
  const { lib } = sequelize.connectionManager as { lib?: { Connection?: { prototype: unknown } } };
  requireMethods("readSqlServerTimes", lib?.Connection?.prototype, "execSql");
  prepareConnections<TediousConnection>(sequelize, "readSqlServerTimes", (connection) => {
    if (connection.config.options.useUTC === false) return;
    const { execSql } = Object.getPrototypeOf(connection) as TediousConnection;
    connection.execSql = (request) => {
      request.prependListener("row", (cells) => {
        for (const cell of cells) {
          if (cell.value instanceof Date) cell.value = readCell(cell.metadata.type.name, cell.value, zone);
        }
      });
      execSql.call(connection, request);
    };
  });
}

import type { SampleDialect } from "../shared/tally-query.js";

export const sampleDialect: SampleDialect = {
  quote: (name) => `[${name.replaceAll("]", "]]")}]`,
  selectFirst: (count, rest) => `SELECT TOP (${count}) ${rest}`,
  spelling: (column) => `CAST(CAST(${column} AS nvarchar(max)) AS varbinary(max))`,
  // There is no read-only transaction. At this level a query takes no row locks, and so holds up no writer.
  before: (milliseconds) => [
    `SET TRANSACTION ISOLATION LEVEL READ UNCOMMITTED; SET LOCK_TIMEOUT ${milliseconds}`,
  ],
};

import { limited, type SampleDialect } from "../shared/tally-query.js";
import { quoted, settingsQuery } from "./queries.js";

export const sampleDialect: SampleDialect = {
  quote: quoted,
  selectFirst: limited,
  spelling: (column) => `CAST(CONVERT(${column} USING utf8mb4) AS BINARY)`,
  before: (milliseconds, product) => [
    product === "MariaDB"
      ? `${settingsQuery}, max_statement_time = ${milliseconds / 1000}`
      : `${settingsQuery}, max_execution_time = ${milliseconds}`,
    "START TRANSACTION READ ONLY",
  ],
  after: "ROLLBACK",
};

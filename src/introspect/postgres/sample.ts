import { doubleQuoted, limited, type SampleDialect } from "../shared/tally-query.js";

export const sampleDialect: SampleDialect = {
  quote: doubleQuoted,
  selectFirst: limited,
  // Unlike a cast, this keeps the padding of a `char`.
  spelling: (column) => `concat(${column}) COLLATE "C"`,
  before: (milliseconds) => [
    "BEGIN READ ONLY",
    // A policy that hides a target's rows would refute a true key. This makes it an error instead.
    `SET LOCAL row_security = off; SET LOCAL statement_timeout = ${milliseconds}`,
  ],
  after: "ROLLBACK",
};

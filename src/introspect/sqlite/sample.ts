import { doubleQuoted, limited, type SampleDialect } from "../shared/tally-query.js";

export const sampleDialect: SampleDialect = {
  quote: doubleQuoted,
  selectFirst: limited,
  // The plus takes the column's affinity away. https://www.sqlite.org/optoverview.html#uplus
  probe: (column) => `+${column}`,
  spelling: (column) => `CAST(${column} AS BLOB)`,
  // The file is opened read-only.
  before: () => [],
};

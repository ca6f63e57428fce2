/** What generated code may call, by its file in `support/sequelize/`. */
export const supportFiles = {
  "column-types": ["sqlType", "utcText", "isoText", "ignoreWrite"],
  "time-types": ["timeType", "dateType", "findByTimeKey"],
  "postgres-types": [
    "sqlArray",
    "jsonText",
    "intervalText",
    "pointText",
    "circleText",
    "rangeText",
    "hstoreText",
    "inLocalTime",
    "readHstore",
  ],
  "read-times": ["readTimestampsAsUtc", "readTimestampsAsLocal", "readDatetimes"],
  "sqlite-values": ["readDates", "readBooleans", "letterBoolean"],
  "sqlite-integers": ["readBigIntegers"],
  "mssql-values": ["sendNullsAsLiterals", "readSqlServerTimes"],
  "read-only": ["temporaryKey", "makeReadOnly"],
  "read-back": ["readBackDefaults"],
  counters: ["numberCreatedRows"],
  "trigger-inserts": ["returnKeys", "verifyKeys", "findRoutedRows", "insertRowByRow"],
  names: ["shortenAliases", "quoteColumns"],
  subclasses: ["mapSubclass"],
  "key-changes": ["refuseKeyChanges"],
  "compare-keys": ["compareKeysInSql"],
  "joined-rows": ["keepJoinedRowsApart"],
  "guard-association": ["guardAssociation"],
  "guard-includes": ["guardIncludes"],
} as const;

export type SupportName = (typeof supportFiles)[keyof typeof supportFiles][number];

export const supportExports: readonly SupportName[] = Object.values(supportFiles).flat();

/** The module through which the mappings import them. */
export const supportFile = "mapping-support";

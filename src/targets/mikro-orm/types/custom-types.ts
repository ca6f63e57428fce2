import type { Engine } from "../../../catalog/catalog.js";

/** A subclass of MikroORM's `Type` in the support code, which `column-types.ts` exports when a column needs it. */
export interface CustomType {
  readonly name: string;
  /** Its file in `support/mikro-orm/`. */
  readonly file: string;
  /** The SQL that selects a column of this type, with `%` for the column. */
  readonly select?: string;
}

function textCastType(engine: Engine, select: string): CustomType {
  return { name: "TextCastType", file: `${engine}-types`, select };
}

export const customTypes = {
  verbatim: { name: "VerbatimType", file: "verbatim-type" },
  keyPart: { name: "KeyPartType", file: "key-types" },
  numberKey: { name: "NumberKeyType", file: "key-types" },
  binaryKey: { name: "BinaryKeyType", file: "key-types" },
  timestamp: { name: "TimestampType", file: "timestamp-types" },
  utcTimestamp: { name: "UtcTimestampType", file: "timestamp-types" },
  localTimestamp: { name: "LocalTimestampType", file: "timestamp-types" },
  zonedTimestamp: { name: "ZonedTimestampType", file: "timestamp-types" },
  utcDateTime: { name: "UtcDateTimeType", file: "date-time-types" },
  localDateTime: { name: "LocalDateTimeType", file: "date-time-types" },
  postgresText: textCastType("postgres", "%::text"),
  postgresArray: { name: "PostgresArrayType", file: "postgres-types" },
  textArray: { name: "TextArrayType", file: "postgres-types", select: "%::text[]" },
  mysqlText: textCastType("mysql", "cast(% as char)"),
  binaryCast: { name: "BinaryCastType", file: "mysql-types", select: "cast(% as binary)" },
  bit: { name: "BitType", file: "mysql-types" },
  tinyintBoolean: { name: "TinyintBooleanType", file: "mysql-types" },
  wideInteger: { name: "WideIntegerType", file: "sqlite-types", select: "cast(% as text)" },
  storedBoolean: { name: "StoredBooleanType", file: "sqlite-values" },
  storedNumber: { name: "StoredNumberType", file: "sqlite-values" },
  sqliteDate: { name: "SqliteDateType", file: "sqlite-date-types" },
  localSqliteDate: { name: "LocalSqliteDateType", file: "sqlite-date-types" },
  textDate: { name: "TextDateType", file: "sqlite-types" },
  localTextDate: { name: "LocalTextDateType", file: "sqlite-types" },
  mssqlText: textCastType("mssql", "cast(% as nvarchar(max))"),
  unicodeText: { name: "UnicodeTextType", file: "mssql-types" },
} satisfies Record<string, CustomType>;

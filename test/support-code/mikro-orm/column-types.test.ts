import { MsSqlPlatform } from "@mikro-orm/mssql";
import { PostgreSqlPlatform } from "@mikro-orm/postgresql";
import { expect, test } from "vitest";
import { UtcDateTimeType } from "../../../support/mikro-orm/date-time-types.js";
import { BinaryKeyType, KeyPartType } from "../../../support/mikro-orm/key-types.js";
import { allBut } from "../../../support/mikro-orm/managed-tables.js";
import * as mssql from "../../../support/mikro-orm/mssql-timestamp-types.js";
import { PostgresArrayType } from "../../../support/mikro-orm/postgres-types.js";
import { SqliteDateType } from "../../../support/mikro-orm/sqlite-date-types.js";
import { StoredBooleanType, TextDateType } from "../../../support/mikro-orm/sqlite-types.js";
import {
  TimestampType,
  UtcTimestampType,
  ZonedTimestampType,
} from "../../../support/mikro-orm/timestamp-types.js";

const postgres = new PostgreSqlPlatform();
const utc = new UtcTimestampType();
const zoned = new ZonedTimestampType();

test.each(["2024-03-10 02:30:00.123456", "0000-00-00 00:00:00", "infinity"])(
  "%s goes back as it was read",
  (text) => {
    expect(utc.convertToDatabaseValue(utc.convertToJSValue(text, postgres), postgres)).toBe(text);
  },
);

test("a time keeps its instant when it moves between columns with and without a zone", () => {
  const withZone = zoned.convertToJSValue("2024-01-10 12:00:00+02", postgres);
  expect(utc.convertToDatabaseValue(withZone, postgres)).toBe("2024-01-10 10:00:00.000");
  const without = utc.convertToJSValue("2024-01-10 12:00:00", postgres);
  expect(zoned.convertToDatabaseValue(without, postgres)).toBe("2024-01-10 12:00:00.000+00:00");
});

test("a time follows an offset in the config", () => {
  const platform = Object.assign(new PostgreSqlPlatform(), { timezone: "+02:00" });
  const type = new TimestampType();
  expect(type.convertToJSValue("2024-01-10 12:00:00", platform)).toEqual(new Date("2024-01-10T10:00Z"));
  expect(type.convertToDatabaseValue(new Date("2024-01-10T10:00Z"), platform)).toBe(
    "2024-01-10 12:00:00.000",
  );
});

test("a time from SQL Server keeps its seven digits", () => {
  const platform = Object.assign(new MsSqlPlatform(), { timezone: "Z" });
  const given = Object.assign(new Date("2024-01-10T12:00:00.123Z"), { nanosecondsDelta: 0.0000456 });
  const copy = (type: TimestampType) =>
    type.convertToDatabaseValue(type.convertToJSValue(given, platform), platform);
  expect(copy(new mssql.UtcTimestampType())).toBe("2024-01-10T12:00:00.1230456");
  expect(copy(new mssql.ZonedTimestampType())).toBe("2024-01-10T12:00:00.1230456+00:00");
});

test("SQLite's booleans and times are read as other programs store them", () => {
  const flags = ["t", "f", "FALSE", "0", 1, 0].map((value) =>
    new StoredBooleanType().convertToJSValue(value),
  );
  expect(flags).toEqual([true, false, false, false, true, false]);
  const time = new TextDateType();
  expect(time.convertToJSValue("2024-05-01 12:00:00.000 +02:00")).toEqual(new Date("2024-05-01T10:00Z"));
  expect(time.convertToDatabaseValue(time.convertToJSValue(1714557600000))).toBe(1714557600000);
});

test("the short converters read each usual spelling, and load a time that no Date can hold", () => {
  const spellings = [
    "2024-05-01 10:00:00",
    "2024-05-01T10:00:00.000Z",
    "2024-05-01 07:00:00.000 -03:00",
    1714557600,
    1714557600000,
  ];
  for (const stored of spellings)
    expect(new SqliteDateType().convertToJSValue(stored)).toEqual(new Date("2024-05-01T10:00Z"));
  const type = new UtcDateTimeType();
  expect(type.convertToDatabaseValue(new Date("2024-05-01T10:00:00.500Z"))).toBe("2024-05-01 10:00:00.500");
  expect(type.convertToDatabaseValue(type.convertToJSValue("0000-00-00 00:00:00"))).toBe("Invalid Date");
});

test("a key is padded as the server pads it, and keeps every digit", () => {
  const binary = Object.assign(new BinaryKeyType(), { prop: { columnTypes: ["binary(3)"] } });
  expect(binary.convertToDatabaseValue(Buffer.from([1]))).toEqual(Buffer.from([1, 0, 0]));
  expect(new KeyPartType().convertToJSValue("1152921504606846977")).toBe(1152921504606846977n);
});

test("an array keeps its quotes and nulls", () => {
  expect(new PostgresArrayType().convertToDatabaseValue([['a"b', null]])).toBe('{{"a\\"b",NULL}}');
});

test("every table is skipped but the managed ones", () => {
  const skipped = ["pet", "old.pet", "pets", "a+b", "aab"].filter((name) =>
    allBut(["pet", "a+b"]).test(name),
  );
  expect(skipped).toEqual(["pets", "aab"]);
});

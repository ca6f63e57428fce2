import { In, type DataSourceOptions, type FindOperator } from "typeorm";
import { afterEach, expect, test, vi } from "vitest";
import { collateKeys } from "../../../support/typeorm/collations.js";
import { comparedByValue } from "../../../support/typeorm/comparable.js";
import { overriding } from "../../../support/typeorm/correct.js";
import { keyMustBeGiven } from "../../../support/typeorm/filled-keys.js";
import * as guards from "../../../support/typeorm/guards.js";
import { largeKeyGuard, zeroDateGuard } from "../../../support/typeorm/mysql-values.js";
import { exactIntegers, exactKey } from "../../../support/typeorm/numbers.js";
import { withOptions } from "../../../support/typeorm/options.js";
import { decimalAsText, sqlServerTimestamp } from "../../../support/typeorm/sql-server-transformers.js";
import { sqliteLocalTimestamp, sqliteTimestamp } from "../../../support/typeorm/sqlite-timestamp.js";
import { safeInteger, sqliteFlag, sqliteTime } from "../../../support/typeorm/sqlite-values.js";
import { utcTime } from "../../../support/typeorm/utc-time.js";
import { utcTimestamp } from "../../../support/typeorm/utc-timestamp.js";

afterEach(() => vi.unstubAllEnvs());

test("equal objects give one object, and unequal ones do not", () => {
  expect(comparedByValue.to(["a"])).toBe(comparedByValue.to(["a"]));
  expect(comparedByValue.to(["b"])).toEqual(["b"]);
});

test("the clock reading of the driver's Date is meant as UTC, once", () => {
  vi.stubEnv("TZ", "America/New_York");
  const read = utcTime.from(new Date(2024, 0, 10, 12));
  expect(read).toEqual(new Date("2024-01-10T12:00:00Z"));
  expect(utcTime.from(read)).toBe(read);
  expect(utcTime.to(new Date("2024-03-10T02:30:00Z")).toPostgres()).toBe("2024-03-10 02:30:00.000");
  const operator: FindOperator<unknown> = utcTime.to(In([read]));
  expect(operator.value).toEqual([{ text: "2024-01-10 12:00:00.000" }]);
});

test("only the hour that may stand for a skipped one is refused", () => {
  vi.stubEnv("TZ", "America/New_York");
  expect(() => utcTime.from(new Date(2024, 2, 10, 2, 30))).toThrow("generated data source");
  expect(utcTime.from(new Date(2024, 2, 10, 4))).toEqual(new Date("2024-03-10T04:00:00Z"));
  expect(utcTime.from(new Date(2024, 10, 3, 1, 30))).toEqual(new Date("2024-11-03T01:30:00Z"));
});

test("a SQLite time goes back in the spelling that it had, unless it was changed", () => {
  const time = sqliteTime.from("2024-05-01T12:00:00+02:00");
  expect(sqliteTime.to(time)).toBe("2024-05-01T12:00:00+02:00");
  time.setUTCHours(11);
  expect(sqliteTime.to(time)).toBe("2024-05-01 11:00:00.000");
});

test("SQLite's flags read as other programs meant them", () => {
  const stored = ["t", "f", "TRUE", "false", 1, 0, "0", null];
  expect(stored.map(sqliteFlag.from)).toEqual([true, false, true, false, true, false, false, null]);
});

test("a decimal goes as plain digits", () => {
  expect([100.5, 1e-7, 1e21].map((value) => decimalAsText.to(value).value)).toEqual([
    "100.5",
    "0.0000001",
    "1000000000000000000000",
  ]);
});

test("each guard refuses what it is for, names the remedy, and lets the rest pass", () => {
  const remedy = /^Why, so it needs the generated data source.*new GeneratedDataSource/;
  expect(() => guards.needsGeneratedSource("Why").from(1)).toThrow(remedy);
  expect(() => guards.writesNeedGeneratedSource("Why").to(1)).toThrow(remedy);
  expect(guards.writesNeedGeneratedSource("Why").from(1)).toBe(1);
  expect(() => guards.omissionNeedsGeneratedSource("Why").to(undefined)).toThrow(remedy);
  expect(guards.omissionNeedsGeneratedSource("Why").to(0)).toBe(0);
  expect(() => guards.zeroNeedsGeneratedSource("Why").to(0)).toThrow(remedy);
  expect(guards.zeroNeedsGeneratedSource("Why").to(1)).toBe(1);
  expect(() => guards.nullNeedsGeneratedSource("Why").to(null)).toThrow(remedy);
  expect(guards.nullNeedsGeneratedSource("Why").to(0)).toBe(0);
  expect(() => guards.underscoreNeedsGeneratedSource("Why").from("a_b")).toThrow(remedy);
  expect(guards.underscoreNeedsGeneratedSource("Why").from("ab")).toBe("ab");
  expect(() => zeroDateGuard.from("1899-11-30")).toThrow("generated data source");
  expect(zeroDateGuard.from("1899-12-01")).toBe("1899-12-01");
  expect(() => largeKeyGuard.from("9007199254740992")).toThrow("generated data source");
  expect(largeKeyGuard.from("9007199254740991")).toBe("9007199254740991");
  expect(() => exactKey.from(2 ** 53)).toThrow("beyond 2^53");
  expect(exactIntegers.from(2 ** 53)).toBe(2 ** 53);
  expect(() => keyMustBeGiven("Badge.id").to(undefined)).toThrow("Set Badge.id yourself");
  expect(() => safeInteger.from(2 ** 53)).toThrow("typeorm-large-key");
  expect(safeInteger.from(2 ** 53 - 1)).toBe(2 ** 53 - 1);
});

test("the mapping's options reach the driver, beside the user's", () => {
  const given = { type: "mssql", extra: { server: "db", options: { encrypt: true } } } as DataSourceOptions;
  expect(withOptions(given, { options: { useUTC: true } })).toEqual({
    type: "mssql",
    options: { useUTC: true },
    extra: { server: "db", options: { encrypt: true, useUTC: true } },
  });
  expect(given.extra.options).toEqual({ encrypt: true });
});

test("the plain transformer keeps UTC, takes text as a JSON body gives it, and refuses nothing", () => {
  vi.stubEnv("TZ", "America/New_York");
  const read = utcTimestamp.from(new Date(2024, 2, 10, 3, 30));
  expect(read).toEqual(new Date("2024-03-10T03:30:00Z"));
  expect(utcTimestamp.from(read)).toBe(read);
  for (const { to } of [utcTimestamp, utcTime]) {
    const given = ["2024-03-10T02:30:00.000Z", "2024-03-10T04:30+02:00", "2024-03-10 02:30:00"];
    expect(given.map((text) => to(text))).toEqual(Array(3).fill({ text: "2024-03-10 02:30:00.000" }));
    expect(to("infinity")).toBe("infinity");
  }
  expect(utcTimestamp.to(new Date("-000043-03-15T12:00:00Z"))).toEqual({
    text: "0044-03-15 12:00:00.000 BC",
  });
  expect(sqlServerTimestamp.to("2024-03-10T02:30:00Z").value).toBe("2024-03-10T02:30:00.000");
});

test("a SQLite time reads as other programs spell it", () => {
  vi.stubEnv("TZ", "America/New_York");
  const stored = [
    "2024-05-01 10:00:00.000123",
    "2024-05-01 12:00:00.000 +02:00",
    "2024-05-01T10:00Z",
    1714557600,
    1714557600000,
  ];
  expect(stored.map(sqliteTimestamp.from)).toEqual(Array(5).fill(new Date("2024-05-01T10:00:00Z")));
  expect(sqliteTimestamp.from("yesterday")).toBe("yesterday");
  expect(sqliteLocalTimestamp.to(sqliteLocalTimestamp.from("2024-05-01 10:00"))).toBe(
    "2024-05-01 10:00:00.000",
  );
  expect(sqliteLocalTimestamp.to(new Date("2024-05-01T10:00:00Z"))).toBe("2024-05-01 06:00:00.000");
});

test("a large number is refused only if it was read, and may have been rounded", () => {
  const [id, mass] = [Number("1234567890123456789"), 5.97e24];
  expect(exactIntegers.to({ id, mass })).toEqual({ id, mass });
  exactIntegers.from({ id, mass });
  expect(exactIntegers.to({ mass })).toEqual({ mass });
  expect(() => exactIntegers.to({ copy: [id] })).toThrow("beyond 2^53");
});

test("a correction throws at start-up if TypeORM lacks what it replaces", () => {
  class Builder {
    kept() {}
  }
  class Own extends Builder {
    gone() {}
  }
  expect(() => overriding(Own)).toThrow("does not fit this TypeORM, whose Builder has no gone");
  const dataSource = { driver: { options: { type: "better-sqlite3" } } };
  expect(() => collateKeys([])({ dataSource } as never)).toThrow("has no escapeQueryWithParameters");
});

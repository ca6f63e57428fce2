import { deepStrictEqual } from "node:assert";
import { afterEach, expect, test, vi } from "vitest";
import { formatTime, readTime, writeTime } from "../../support/values/time.js";

afterEach(() => void vi.unstubAllEnvs());

test.for([
  ["2024-05-01 10:00:00", "2024-05-01T10:00:00.000Z"],
  ["2024-05-01T10:00:00.5Z", "2024-05-01T10:00:00.500Z"],
  ["2024-05-01 12:00:00.000 +02:00", "2024-05-01T10:00:00.000Z"],
  ["2024-05-01 10:00:00.999999+00", "2024-05-01T10:00:00.999Z"],
  ["2024-05-01 10:00", "2024-05-01T10:00:00.000Z"],
  ["2024-05-01", "2024-05-01T00:00:00.000Z"],
  ["1880-01-01 00:00:00-04:56:02", "1880-01-01T04:56:02.000Z"],
  ["0044-03-15 12:00:00 BC", "-000043-03-15T12:00:00.000Z"],
  ["0099-01-01 00:00:00", "0099-01-01T00:00:00.000Z"],
])("%s is read, and written back as it was", ([text, instant]) => {
  const date = readTime(text!, "UTC");
  expect(date).toStrictEqual(new Date(instant!));
  expect(writeTime(date, "UTC")).toBe(text);
  expect(readTime(formatTime(date, "UTC"), "UTC")).toStrictEqual(date);
});

test.for(["0000-00-00 00:00:00", "1987-00-00 00:00:00", "infinity", "soon"])(
  "%s gives an invalid Date that keeps its text",
  (text) => {
    const date = readTime(text, "UTC");
    expect(date.getTime()).toBeNaN();
    expect(writeTime(date, "UTC")).toBe(text);
    expect(() => writeTime(new Date(date), "UTC")).toThrow("An invalid Date cannot be stored.");
  },
);

test("a Date that was changed is written with its new time", () => {
  const date = readTime("2024-05-01T10:00:00.123456Z", "UTC");
  date.setUTCHours(11);
  expect(writeTime(date, "UTC")).toBe("2024-05-01 11:00:00.123");
});

test("local times follow the process, and an hour that the clocks skipped keeps its text", () => {
  vi.stubEnv("TZ", "America/New_York");
  expect(readTime("2024-01-10 07:00:00", "local").toISOString()).toBe("2024-01-10T12:00:00.000Z");
  expect(formatTime(new Date("2024-07-10T12:00:00Z"), "local")).toBe("2024-07-10 08:00:00.000");
  expect(writeTime(readTime("2024-03-10 02:30:00", "local"), "local")).toBe("2024-03-10 02:30:00");
});

test("a Date that remembers its text looks like any other, and a copy forgets", () => {
  const date = readTime("2024-05-01 10:00:00.123456", "UTC");
  deepStrictEqual(date, new Date("2024-05-01T10:00:00.123Z"));
  expect(writeTime(Object.assign(new Date(date), date), "UTC")).toBe("2024-05-01 10:00:00.123");
});

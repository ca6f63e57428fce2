import { expect, test } from "vitest";
import { departures } from "./expected.js";

const record = { refused: ["insert Log"], operations: { insert: 2, delete: 1 } };
const quiet = { refused: [], skipped: [], statements: [], operations: { insert: 2, delete: 1 } };

test("a run passes that meets no more than is listed, and compares no less", () => {
  expect(departures(record, quiet)).toEqual([]);
  expect(
    departures(record, { ...quiet, refused: ["insert Log"], operations: { insert: 3, delete: 1 } }),
  ).toEqual([]);
});

test.each([
  [{ refused: ["insert Log", "diff"] }, "not listed under refused: diff"],
  [{ skipped: ["insert Log"] }, "not listed under skipped: insert Log"],
  [{ statements: ["DROP INDEX ix"] }, "not listed under statements: DROP INDEX ix"],
  [{ operations: { insert: 1, delete: 1 } }, "too few operations: 1 of kind insert, for 2"],
  [{ operations: { insert: 2 } }, "too few operations: 0 of kind delete, for 1"],
])("%j fails", (change, problem) => {
  expect(departures(record, { ...quiet, ...change })).toEqual([problem]);
});

import { expect, test } from "vitest";
import { withCollations } from "../../support/values/collations.js";
import { refuseLargeIntegers } from "../../support/values/numbers.js";

const van = { table: "van", column: "depot", collation: "NOCASE" };

test("a column gets its collation where it meets another column, under any alias and either quote", () => {
  expect(
    withCollations("select `v`.*, `v`.`depot` from `van` as `v` join `d` on `v`.`depot` = `d`.`code`", [van]),
  ).toBe("select `v`.*, `v`.`depot` from `van` as `v` join `d` on `v`.`depot` COLLATE NOCASE = `d`.`code`");
  expect(withCollations('SELECT 1 FROM "d" LEFT JOIN "van" "v" ON "d"."code"="v"."depot"', [van])).toBe(
    'SELECT 1 FROM "d" LEFT JOIN "van" "v" ON "d"."code"="v"."depot" COLLATE NOCASE',
  );
});

test("it keeps its own against a value, unless the entry says otherwise", () => {
  const sql = 'DELETE FROM "van" WHERE ("depot", "id") IN (VALUES (?, ?)) OR "depot" = ?';
  expect(withCollations(sql, [van])).toBe(sql);
  expect(withCollations(sql, [{ ...van, withValues: true }])).toBe(
    sql.replaceAll('"depot"', "$& COLLATE NOCASE"),
  );
});

test.for([
  `SELECT 1 FROM "van" "v" WHERE "v"."label" = 'it''s "v"."depot" = "x"'`,
  'SELECT 1 FROM "van" "v" JOIN "bus" "b" ON "b"."depot" = "v"."id"',
  'UPDATE "van" SET "depot" = ? WHERE "id" = ?',
])("text, a namesake and an update stay as they are: %s", (sql) => {
  expect(withCollations(sql, [{ ...van, withValues: true }])).toBe(sql);
});

test("only an integer beyond 2^53 is refused, at any depth", () => {
  expect(() => refuseLargeIntegers({ a: [1, { b: -(2 ** 53) }] }, "Event.payload")).toThrow(
    /^Event.payload has a number near -9007199254740992/,
  );
  for (const value of [Number.MAX_SAFE_INTEGER, 1 / 3, "9007199254740993", null, new Date(), Infinity]) {
    expect(() => refuseLargeIntegers([value])).not.toThrow();
  }
});

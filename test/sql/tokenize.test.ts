import { expect, test } from "vitest";
import { peelBrackets, splitTopLevel, textOf } from "../../src/sql/brackets.js";
import { tokenize } from "../../src/sql/tokenize.js";

test.each([
  ["postgres", String.raw`"a""b" = E'x\n''' -- c`, ['name:a"b', "symbol:=", "string:x\n'"]],
  ["postgres", String.raw`'a\'::text`, ["string:a\\", "symbol:::", "word:text"]],
  ["mysql", "`a``b` in (_utf8mb4'it\\'s')", ["name:a`b", "word:in", "symbol:(", "string:it's", "symbol:)"]],
  ["mssql", "[a]]b]=N'x''y'", ["name:a]b", "symbol:=", "string:x'y"]],
  ["sqlite", "/* ' */ 名前 1.5e3", ["word:名前", "number:1.5e3"]],
] as const)("%s: %s", (dialect, sql, expected) => {
  expect(tokenize(sql, dialect).map(({ kind, value }) => `${kind}:${value}`)).toEqual(expected);
});

test("only matching brackets are peeled", () => {
  const peel = (sql: string) => textOf(sql, peelBrackets(tokenize(sql, "mssql")));
  expect(peel("((0))")).toBe("0");
  expect(peel("((1)+(')'))")).toBe("(1)+(')')");
});

test("a separator inside brackets or quotes does not split", () => {
  const sql = "f(a, b), ',', c";
  expect(splitTopLevel(tokenize(sql, "sqlite"), ",").map((part) => textOf(sql, part))).toEqual([
    "f(a, b)",
    "','",
    "c",
  ]);
});

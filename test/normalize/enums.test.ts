import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Engine } from "../../src/catalog/catalog.js";
import { isIdentifier } from "../../src/normalize/names/legal-names.js";
import { engines } from "../support/databases.js";
import { catalogFrom, catalogOf, run, table } from "./support.js";

const valuesUnder = (engine: Engine, expression: string, unverified = false) =>
  run(
    catalogOf(
      [table("job", ["id pk", "kind text null", "other text"], { checks: [{ expression, unverified }] })],
      engine,
    ),
  ).model.enums[0]?.values;

test.each(engines)("a CHECK ... IN gives an enum as %s prints it", async (engine) => {
  const script = `CREATE TABLE job (
    id integer PRIMARY KEY,
    a varchar(9) CHECK (a IN ('x', 'it''s, (y)')),
    b text CHECK (b IS NULL OR b IN ('x', '')),
    c varchar(9) CHECK (c NOT IN ('x', 'y')),
    d varchar(9) CHECK (lower(d) IN ('x', 'y')),
    e varchar(9) CHECK (e IN ('x', 'y') OR id > 0),
    f integer CHECK (f IN (1, 2)))`;
  const { model } = run(await catalogFrom(engine, script));
  expect(model.enums.map(({ name, values }) => [name, values])).toEqual([
    ["JobA", ["x", "it's, (y)"]],
    ["JobB", ["x", ""]],
  ]);
});

test.each<[Engine, string]>([
  ["mssql", "[Kind]=N'b' OR [Kind]=N'a'"],
  ["mysql", "`kind` in (_utf8mb4'a',_utf8mb4'b')"],
  ["postgres", "(kind)::text = ANY (ARRAY[('a'::character varying)::text, ('b'::character varying)::text])"],
])("%s: %s", (engine, expression) => {
  expect(valuesUnder(engine, expression)).toEqual(["a", "b"]);
  expect(valuesUnder(engine, expression, true)).toBeUndefined();
});

test.each([
  "kind IN ('a', NULL)",
  "kind IN ('a', other)",
  "kind = 'a' OR other = 'b'",
  "kind = 'a' AND id = 1",
  "kind <> 'a'",
  "NOT (kind = 'a')",
])("%s is no enum", (expression) => expect(valuesUnder("sqlite", expression)).toBeUndefined());

test("a padded column is no enum, for its values would not be those listed", () => {
  const padded = (length: number) => {
    const column = { name: "kind", nullable: false, type: { raw: "character", name: "character", length } };
    return run([
      table("job", [column], { checks: [{ expression: "kind = ANY (ARRAY['a'::bpchar, 'b'::bpchar])" }] }),
    ]).model.enums;
  };
  expect([padded(1).length, padded(2).length]).toEqual([1, 0]);
});

test("a named type is defined once, only if it is used, and gives way to a class", () => {
  const status = { schema: "public", name: "status", values: ["on", "off"], comment: "Power" };
  const column = (name: string) => ({
    name,
    nullable: false,
    type: { raw: "status", name: "enum", values: status.values, enum: status },
  });
  const catalog = {
    ...catalogOf([table("statuses", [column("a"), column("b")])]),
    enums: [status, { ...status, name: "unused" }],
  };
  const { model } = run(catalog);
  expect(model.enums).toEqual([
    { name: "StatusEnum", valuesName: "statusEnumValues", values: ["on", "off"], comment: "Power" },
  ]);
  expect(model.entities[0]!.properties).toMatchObject([{ enum: "StatusEnum" }, { enum: "StatusEnum" }]);
  expect(run(catalog, { types: { status: "string" } }).model.enums).toEqual([]);
});

describe("real enums", () => {
  const withLabels = (values: string[]) => [
    table("job", ["id pk", { name: "kind", nullable: false, type: { raw: "enum", name: "enum", values } }]),
  ];
  const memberNames = ({ model }: ReturnType<typeof run>) => model.enums[0]?.members?.map(({ name }) => name);

  test.each([
    ["in-progress", "InProgress"],
    ["NOT_STARTED", "NotStarted"],
    ["PG-13", "Pg13"],
    ["2fa", "_2fa"],
    ["AB-", "AbMinus"],
    ["<=", "LessEqual"],
    ["", "Empty"],
    ["NaN", "_NaN"],
    ["__proto__", "Proto"],
    ["größe", "Größe"],
    ["済み", "済み"],
    ["👍", "U1F44D"],
  ])("%j is the member %s", (label, name) => {
    expect(memberNames(run(withLabels([label]), { enums: "enum" }))).toEqual([name]);
    expect(memberNames(run(withLabels([label])))).toBeUndefined();
  });

  test("any labels get legal and distinct names, which a new label leaves alone", () => {
    const labels = fc.uniqueArray(
      fc.oneof(fc.string({ unit: "binary", maxLength: 3 }), fc.stringMatching(/^[aA2_ -]{0,3}$/)),
      { minLength: 2 },
    );
    const holds = (values: string[]) => {
      const before = run(withLabels(values.slice(1)), { enums: "enum" });
      const names = memberNames(run(withLabels(values), { enums: "enum" }, { kept: before.kept }))!;
      expect(names.slice(1)).toEqual(memberNames(before));
      expect(new Set(names.filter(isIdentifier)).size).toBe(values.length);
    };
    fc.assert(fc.property(labels, holds), { seed: 23, numRuns: 100 });
  });
});

import { describe, expect, test } from "vitest";
import type { Index } from "../../src/catalog/table.js";
import {
  catalogOf,
  classes,
  entity,
  foreignKey,
  navigations,
  refusal,
  run,
  table,
  unique,
  warned,
} from "./support.js";

const car = table("car");

describe("cardinality", () => {
  const kindUnder = (index: Index) =>
    run([car, table("radio", ["id pk", "car_id null >car", "slot"], { indexes: [index] })]).model
      .relationships[0]!.kind;

  test.each([
    "car_id IS NOT NULL",
    '(("car_id" IS NOT NULL) AND (car_id IS NOT NULL))',
    "NOT (car_id IS NULL)",
    "car_id NOTNULL",
  ])("a unique index where %s makes a one-to-one", (filter) => {
    expect(kindUnder(unique(["car_id"], { filter }))).toBe("one-to-one");
  });

  test.each<[string, Index]>([
    ["wider", unique(["car_id", "slot"])],
    ["partial", unique(["car_id"], { filter: "slot = 1" })],
    ["filtered on another column", unique(["car_id"], { filter: "slot IS NOT NULL" })],
    ["filtered twice", unique(["car_id"], { filter: "car_id IS NOT NULL AND slot > 0" })],
    ["negated as a whole", unique(["car_id"], { filter: "NOT (car_id IS NULL AND car_id IS NOT NULL)" })],
    ["invalid", unique(["car_id"], { unusable: true })],
    ["prefix", unique([], { parts: [{ column: "car_id", prefixLength: 3 }] })],
    ["expression", unique([], { parts: [{ column: "car_id" }, { expression: "abs(slot)" }] })],
    ["plain", unique(["car_id"], { unique: false })],
  ])("a %s index does not", (_, index) => {
    expect(kindUnder(index)).toBe("one-to-many");
  });

  test("the reason names the key, and only a verified NOT NULL reference is required", () => {
    const unverified = { ...foreignKey(["old_id"], "car"), unverified: true };
    const { model } = run([
      car,
      table("radio", ["id pk", "car_id unique >car", "old_id"], { foreignKeys: [unverified] }),
    ]);
    expect(model.relationships.map(({ reason, principal }) => [reason, principal.multiplicity])).toEqual([
      ["unique index ux_car_id covers car_id", "1"],
      ["no unique key lies within old_id", "0..1"],
    ]);
    expect(entity(model, "Radio").navigations).toMatchObject([{ required: true }, { required: false }]);
    expect(entity(model, "Car").navigations).toMatchObject([{ required: false }, { required: false }]);
  });
});

describe("foreign keys that give no navigation", () => {
  test("each keeps its column and is named by a warning", () => {
    const trip = table("trip", [
      "id pk",
      "a >gone",
      "b >secret",
      "c >plate:number",
      "d >car:nothing",
      "e >other.thing",
    ]);
    const catalog = {
      ...catalogOf([car, table("secret"), table("plate", ["id pk", "number"]), trip]),
      schemas: ["other", "public"],
    };
    const result = run(catalog, {}, { isSelected: ({ name }) => name !== "secret" });
    expect(navigations(result)).toEqual([]);
    expect(entity(result.model, "Trip").properties).toHaveLength(6);
    expect(warned(result)).toEqual([
      "foreign-key-target-missing public.trip.a",
      "foreign-key-target-excluded public.trip.b",
      "foreign-key-target-not-unique public.trip.c",
      "foreign-key-target-missing public.trip.d",
      "foreign-key-target-excluded public.trip.e",
    ]);
  });

  test("constraints that pair the same columns are one", () => {
    const foreignKeys = [
      { name: "fk_a", ...foreignKey(["x", "y"], "cell", ["x", "y"]) },
      { name: "fk_b", ...foreignKey(["y", "x"], "cell", ["y", "x"]) },
    ];
    const result = run([
      table("cell", ["x pk", "y pk"]),
      table("piece", ["id pk", "x", "y"], { foreignKeys }),
    ]);
    expect(navigations(result)).toEqual(["Cell.pieces one-to-many Piece", "Piece.cell many-to-one Cell"]);
    expect(warned(result)).toEqual(["duplicate-foreign-key public.piece.fk_b"]);
  });
});

describe("tables with no primary key", () => {
  test("take a NOT NULL unique key", () => {
    const result = run([table("log", ["a null unique", "b unique"])]);
    expect(result.model.entities).toMatchObject([{ key: ["b"], keySource: "unique-key", readOnly: false }]);
    expect(warned(result)).toEqual(["no-primary-key public.log"]);
  });

  test("are otherwise read-only, and keep their navigations", () => {
    const result = run([car, table("log", ["a null unique", "car_id >car"])]);
    expect(entity(result.model, "Log")).toMatchObject({ key: [], keySource: "none", readOnly: true });
    expect(navigations(result)).toHaveLength(2);
    expect(warned(result)).toEqual(["no-key public.log"]);
  });

  test("take the configured key, as a view does", () => {
    const tables = [table("log", ["a", "b unique"]), table("total", ["a null"], { kind: "view" })];
    const result = run(tables, { tables: { log: { key: ["a"] }, total: { key: ["a"] } } });
    expect(result.model.entities).toMatchObject([
      { key: ["a"], keySource: "config", readOnly: false },
      { key: ["a"], readOnly: true, properties: [{ primary: true, nullable: false }] },
    ]);
    expect(warned(result)).toEqual([]);
  });

  test("a key cannot replace a primary key", () => {
    expect(refusal([table("a", ["id pk", "b"])], { tables: { a: { key: ["b"] } } })).toMatch(
      /tables.a.key: .* already has/,
    );
  });

  test("a table with no columns is reported", () => {
    const result = run([table("nothing", [])]);
    expect([classes(result), warned(result)]).toEqual([[], ["no-columns public.nothing"]]);
  });
});

test("a key that may miss its row makes the entity read-only, unless the edition or the config says otherwise", () => {
  const inches = { name: "inches", type: { raw: "real", name: "real" }, nullable: false };
  const size = table("size", [inches], { primaryKey: { columns: ["inches"] } });
  const outcome = (protectsInexactKeys: boolean, config = {}) => {
    const { model, warnings } = run([size], config, { protectsInexactKeys });
    return [model.entities[0]!.readOnly, ...warnings.map(({ code }) => code)];
  };
  expect(outcome(true)).toEqual([true, "inexact-key"]);
  expect(outcome(false)).toEqual([false, "inexact-key"]);
  expect(outcome(true, { tables: { size: { key: ["inches"] } } })).toEqual([false]);
});

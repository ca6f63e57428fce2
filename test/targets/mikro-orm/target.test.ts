import { expect, test } from "vitest";
import type { Catalog } from "../../../src/catalog/catalog.js";
import type { ModelConfig } from "../../../src/normalize/options.js";
import { printModule } from "../../../src/render/print-module.js";
import { mikroOrm } from "../../../src/targets/mikro-orm/target.js";
import { catalogOf, foreignKey, run, table } from "../../normalize/support.js";
import { isFullRun } from "../../support/full-run.js";

function generated(catalog: Catalog, version: string, config: ModelConfig = {}) {
  const { model } = run(catalog, config, { reserved: mikroOrm.reserved });
  const { modules, warnings } = mikroOrm.build(model, {
    style: "schema",
    version,
    timeZone: "UTC",
    safeguards: { allBut: [] },
  });
  const textOf = (file: string) => printModule(modules.find(({ fileName }) => fileName === file)!);
  return { count: modules.length, textOf, codes: warnings.map(({ code, object }) => `${code} ${object}`) };
}

const rules = { onDelete: "NO ACTION", onUpdate: "NO ACTION" } as const;
const keyedBy = (name: string, target: string) =>
  table(name, ["id pk"], { foreignKeys: [{ name: "fk", ...foreignKey(["id"], target), ...rules }] });

test("a class with no collection, default or unusual key knows nothing of MikroORM", () => {
  const { textOf } = generated(catalogOf([table("owner"), table("pet", ["id pk", "owner_id >owner"])]), "7");
  expect(textOf("pet")).toContain("owner!: Owner;");
  expect(textOf("pet")).not.toContain("@mikro-orm");
});

test("keys that point at each other stay scalars", () => {
  const { textOf, codes } = generated(catalogOf([keyedBy("hen", "egg"), keyedBy("egg", "hen")]), "6");
  expect(textOf("hen.schema")).toContain('id: { type: "integer", primary: true');
  expect(codes).toContain("mikro-orm-derived-navigation public.hen");
});

test("a table with an identity column is managed on both versions", () => {
  const catalog = catalogOf([table("pet", ["id pk auto"])]);
  expect(generated(catalog, "6").textOf("orm-options")).toContain('["pet"]');
  expect(generated(catalog, "7").textOf("orm-options")).toContain('["pet"]');
  expect(generated(catalog, "7").codes).toEqual([]);
});

test("on 7, a chain of subtypes extends level by level, up to one that repeats a column", () => {
  const van = { ...keyedBy("van", "car"), columns: table("van", ["id pk", "name text"]).columns };
  const catalog = catalogOf([
    table("asset", ["id pk", "name text"]),
    keyedBy("vehicle", "asset"),
    keyedBy("car", "vehicle"),
    van,
  ]);
  const levels = [
    ["asset", "vehicle"],
    ["vehicle", "car"],
    ["car", "van"],
  ] as const;
  const inheritance = levels.map(([base, subtype]) => ({
    strategy: "table-per-type" as const,
    table: base,
    subtypes: [subtype],
  }));
  const { textOf, codes } = generated(catalog, "7", { inheritance });
  expect(textOf("asset.schema")).toContain('inheritance: "tpt"');
  expect(textOf("car")).toContain("class Car extends Vehicle");
  expect(textOf("van")).toContain("car!: Car;");
  expect(codes).toContain("mikro-orm-subtype-composed public.van");
});

test.runIf(isFullRun)(
  "a chain of shared keys 5,000 deep and a table that 5,000 others refer to are built",
  () => {
    const chain = Array.from({ length: 5000 }, (_, at) => keyedBy(`link_${at + 1}`, `link_${at}`));
    const spokes = Array.from({ length: 5000 }, (_, at) => keyedBy(`spoke_${at}`, "link_0"));
    const { count, textOf } = generated(catalogOf([table("link_0"), ...chain, ...spokes]), "7");
    expect(count).toBe(20_006);
    expect(textOf("link5000.schema")).toContain("primary: true");
  },
);

test("MySQL has its own driver, and a table with an expression default is left alone there", () => {
  const type = { raw: "char(36)", name: "char", length: 36 };
  const token = {
    name: "token",
    type,
    nullable: false,
    default: { kind: "expression", sql: "(uuid())" },
  } as const;
  const catalog = catalogOf([table("pet", [token], { primaryKey: { columns: ["token"] } })], "mysql");
  const { textOf, codes } = generated({ ...catalog, product: "MySQL" }, "7");
  expect(textOf("data-source")).toContain('"@mikro-orm/mysql"');
  expect(codes).toEqual(["mikro-orm-table-left-alone pet"]);
  expect(generated({ ...catalog, product: "MariaDB" }, "7").codes).toEqual([]);
});

import { expect, test } from "vitest";
import type { Catalog } from "../../../src/catalog/catalog.js";
import { printModule } from "../../../src/render/print-module.js";
import { reservedNames } from "../../../src/targets/sequelize/reserved-names.js";
import { sequelize } from "../../../src/targets/sequelize/target.js";
import { catalogOf, foreignKey, run, table } from "../../normalize/support.js";
import { isFullRun } from "../../support/full-run.js";

function build(catalog: Catalog, config = {}, only: string[] = []) {
  const { model } = run(catalog, config, { reserved: sequelize.reserved });
  const { modules, warnings } = sequelize.build(model, {
    style: "schema",
    timeZone: "UTC",
    safeguards: { only },
  });
  return {
    files: modules.map(({ fileName }) => fileName),
    text: (file: string) => printModule(modules.find(({ fileName }) => fileName === file)!),
    warnings: warnings.map(({ code, object }) => `${code} ${object}`),
  };
}

const actions = { onDelete: "CASCADE", onUpdate: "CASCADE" } as const;
const referring = (name: string, target: string) =>
  table(name, ["id pk", `${target}_id`], {
    foreignKeys: [{ ...foreignKey([`${target}_id`], target), ...actions }],
  });

test("a plain schema needs no support file", () => {
  const counted = [table("owner"), referring("pet", "owner")].map(
    ({ columns: [id, ...others], ...rest }) => ({
      ...rest,
      columns: [{ ...id!, identity: "by-default" as const }, ...others],
    }),
  );
  const output = build(catalogOf(counted));
  expect(output.files).toEqual(["owner", "owner.schema", "pet", "pet.schema", "index", "data-source"]);
  expect(output.text("pet.schema")).toContain('{ as: "owner", foreignKey: "ownerId", onDelete: "CASCADE" }');
  expect(output.warnings).toEqual([]);
});

test("only the foreign keys of a cycle go undescribed", () => {
  const output = build(
    catalogOf([referring("hen", "egg"), referring("egg", "hen"), referring("farm", "hen")]),
  );
  const described = ["hen", "egg", "farm"].map((file) => output.text(`${file}.schema`).includes("onDelete"));
  expect(described).toEqual([false, false, true]);
});

test("a list gives up its singular to an association that is called so", () => {
  const text = build(catalogOf([referring("hen", "egg"), referring("egg", "hen")])).text("hen");
  expect(text).toContain("declare createEgg: BelongsToCreateAssociationMixin<Egg>");
  expect(text).toContain('declare createEggsItem: HasManyCreateAssociationMixin<Egg, "henId">');
});

test("a list of rows with a composite key is never written by half of a key", () => {
  const catalog = catalogOf([table("bill"), table("line", ["bill_id pk >bill", "position pk"])]);
  expect(build(catalog).text("bill")).not.toMatch(/addLine|setLines|removeLine/);
  expect(build(catalog, {}, ["compareKeysInSql"]).text("bill")).toContain(
    "declare addLine: HasManyAddAssociationMixin<Line, never>",
  );
});

test("names that Sequelize mishandles are warned of", () => {
  const item = table("item", ["id pk", "size(cm)", "$price", "shelf", "rack"]);
  const other = { ...table("far"), schema: "other" };
  const catalog = catalogOf([item, other, table("back`tick")], "mysql");
  const config = { tables: { item: { columns: { shelf: { name: "rack" }, rack: { name: "stand" } } } } };
  const { warnings } = build({ ...catalog, defaultSchema: item.schema }, config);
  expect(warnings.filter((line) => line.startsWith("sequelize")).sort()).toEqual([
    "sequelize-ambiguous-attribute item.rack",
    "sequelize-unreachable-table back`tick",
    "sequelize-unreachable-table other.far",
    "sequelize-unwritable-column item.$price",
  ]);
});

test("every member of a Sequelize instance is reserved", async () => {
  const { Sequelize } = await import("sequelize");
  const model = new Sequelize({ dialect: "sqlite" }).define("Row", {}, { timestamps: false });
  const row = model.build();
  const members = [row, model.prototype, Object.getPrototypeOf(model.prototype)].flatMap(
    Object.getOwnPropertyNames,
  );
  const free = members.filter((name) => !reservedNames.members.includes(name) && !(name in {}));
  expect(free).toEqual(["id", "toJSON"]);
});

test.runIf(isFullRun)(
  "a chain 5,000 deep and a table that 5,000 others refer to build without overflowing the stack",
  () => {
    const chain = Array.from({ length: 5000 }, (_, at) => referring(`link_${at + 1}`, `link_${at}`));
    const spokes = Array.from({ length: 5000 }, (_, at) => referring(`spoke_${at}`, "link_0"));
    expect(build(catalogOf([table("link_0"), ...chain, ...spokes])).files).toHaveLength(20_004);
  },
);

import { expect, test } from "vitest";
import type { Catalog } from "../../../src/catalog/catalog.js";
import type { Column } from "../../../src/catalog/column.js";
import { printModule } from "../../../src/render/print-module.js";
import type { TargetOptions } from "../../../src/targets/target.js";
import { typeorm } from "../../../src/targets/typeorm/target.js";
import { catalogOf, foreignKey, run, table } from "../../normalize/support.js";
import { isFullRun } from "../../support/full-run.js";

function build(catalog: Catalog, options: Partial<TargetOptions> = {}, config = {}) {
  const {
    modules: built,
    warnings,
    leftAlone,
  } = typeorm.build(run(catalog, config, { reserved: typeorm.reserved }).model, {
    style: "decorators",
    timeZone: "UTC",
    safeguards: { only: [] },
    ...options,
  });
  const modules = [...built];
  return {
    leftAlone,
    files: modules.map(({ fileName }) => fileName),
    text: (file: string) => printModule(modules.find(({ fileName }) => fileName === file)!),
    warnings: warnings.map(({ code, object }) => `${code} ${object}`),
  };
}

const actions = { onDelete: "NO ACTION", onUpdate: "NO ACTION" } as const;
const referring = (name: string, target: string) =>
  table(name, ["id pk", "other_id"], { foreignKeys: [{ ...foreignKey(["other_id"], target), ...actions }] });

const onMysql8 = (columns: Column[]): Catalog => ({
  ...catalogOf(
    [
      table("item", [{ name: "id", type: { raw: "int", name: "int" }, nullable: false }, ...columns], {
        primaryKey: { columns: ["id"] },
      }),
    ],
    "mysql",
  ),
  product: "MySQL",
  version: "8.4.0",
});

test("a schema that needs no correction gets no subclass", () => {
  const output = build(catalogOf([table("owner"), table("pet")]), { style: "schema" });
  expect(output.files).toEqual(["owner", "owner.schema", "pet", "pet.schema", "index", "data-source"]);
  expect(output.text("index")).toContain('export { DataSource as GeneratedDataSource } from "typeorm";');
});

test("a safeguard that is asked for by name comes alone, and nothing of it is in the entities", () => {
  const catalog = catalogOf([table("owner"), referring("pet", "owner")]);
  expect(build(catalog).files).not.toContain("generated-data-source");
  const output = build(catalog, { style: "schema", safeguards: { only: ["saveRelations"] } });
  expect(output.text("generated-data-source")).toContain(
    "const corrections: Correction[] = [saveRelations];",
  );
  expect(output.text("pet")).not.toContain("typeorm");
  expect(output.text("pet.schema")).not.toContain("support");
  expect(output.warnings).toEqual([]);
});

test.for([
  [true, "owner.schema.entity"],
  [false, "owner.entity.schema"],
] as const)("with suffixesMappings %s, the schema is in %s", ([suffixesMappings, file]) => {
  const output = build(
    catalogOf([table("owner")]),
    { style: "schema", suffixesMappings },
    { naming: { fileSuffix: ".entity" } },
  );
  expect(output.files.slice(0, 2)).toEqual(["owner.entity", file]);
});

test("link tables and indexes that migrations skip are counted and named", () => {
  const link = table("pet_toy", ["pet_id pk >pet", "toy_id pk >toy"]);
  const indexes = [{ name: "pet_name_idx", unique: false, parts: [{ expression: "lower(name)" }] }];
  const output = build(
    catalogOf([table("pet", ["id pk", "name"], { indexes }), table("toy"), link, table("log", ["line"])]),
  );
  expect(output.leftAlone).toEqual({ tables: 2, columns: 0, indexes: 1 });
  expect(output.warnings).toEqual([
    "typeorm-index-left-alone public.pet",
    "typeorm-link-table-left-alone public.pet_toy",
  ]);
});

test("a table is left alone when the actions of its foreign keys could not be read", () => {
  const output = build(catalogOf([table("owner"), table("pet", ["id pk", "owner_id >owner"])]));
  expect(output.text("pet")).toContain('@Entity("pet", { synchronize: false })');
  expect(output.warnings).toEqual(["typeorm-table-left-alone public.pet"]);
});

test("only the required relations of a cycle give up being required", () => {
  const output = build(
    catalogOf([referring("hen", "egg"), referring("egg", "hen"), referring("farm", "hen")]),
  );
  expect(["hen", "egg", "farm"].map((file) => output.text(file).includes("nullable: false"))).toEqual([
    false,
    false,
    true,
  ]);
});

test("on MySQL 8, a column with an expression default is left alone, and one with a plain default is not", () => {
  const type = { raw: "varchar(36)", name: "varchar", length: 36 };
  const output = build(
    onMysql8([
      { name: "token", type, nullable: false, default: { kind: "expression", sql: "(uuid())" } },
      {
        name: "state",
        type,
        nullable: false,
        default: { kind: "literal", sql: "'new'", value: "new", form: "string" },
      },
    ]),
    { safeguards: { only: ["keepToMapping"] } },
  );
  expect(output.text("generated-data-source")).toContain(
    '{ entity: Item, managed: true, unmanagedColumns: ["token"] }',
  );
  expect(output.text("item")).toContain("synchronize: false");
  expect(output.leftAlone).toEqual({ tables: 1, columns: 0, indexes: 0 });
  expect(output.text("item")).toContain('default: "new"');
  expect(output.text("data-source")).toContain('type: "mysql"');
  expect(output.warnings).toEqual(["typeorm-column-left-alone item", "typeorm-table-left-alone item"]);
});

test.runIf(isFullRun)(
  "a chain 5,000 deep and a table that 5,000 others refer to build without overflowing the stack",
  () => {
    const chain = Array.from({ length: 5000 }, (_, at) => referring(`link_${at + 1}`, `link_${at}`));
    const spokes = Array.from({ length: 5000 }, (_, at) => referring(`spoke_${at}`, "link_0"));
    const output = build(catalogOf([table("link_0"), ...chain, ...spokes]));
    expect(output.files).toHaveLength(10_003);
    expect(output.text("link5000")).toContain("nullable: false");
  },
);

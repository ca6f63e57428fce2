import { expect, test } from "vitest";
import type { InheritanceConfig, SubclassConfig } from "../../src/normalize/options.js";
import { entity, navigations, properties, refusal, run, table } from "./support.js";

const tables = [
  table("agency", ["id pk", "created default", "label text"]),
  table("asset", ["id pk", "created default", "label text null"]),
  table("tank", ["tank_id pk >asset", "created default"]),
  table("silo", ["id pk >tank:tank_id"]),
  table(
    "employee",
    ["id pk", "kind text", "name text", "agency_id null >agency", "rate null", "boss_id null >employee"],
    {
      checks: [{ expression: "kind IN ('contract', 'daily', 'plain')" }],
    },
  ),
  table("invoice", ["id pk", "employee_id >employee"]),
];

const employees = (subclasses: Record<string, SubclassConfig>): InheritanceConfig => ({
  strategy: "table-per-hierarchy",
  table: "employee",
  discriminator: "kind",
  value: "plain",
  subclasses,
});
const subtypes = (base: string, ...names: string[]): InheritanceConfig => ({
  strategy: "table-per-type",
  table: base,
  subtypes: names,
});
const common = (names: string[], columns?: string[]): InheritanceConfig => ({
  strategy: "table-per-concrete-class",
  name: "Row",
  tables: names,
  columns,
});

test("table per hierarchy moves columns and foreign keys to the subclasses", () => {
  const Contractor = {
    value: "contract",
    columns: ["agency_id"],
    referencedBy: [{ table: "invoice", columns: ["employee_id"] }],
  };
  const result = run(tables, {
    inheritance: [employees({ Contractor, DayWorker: { value: "daily", columns: ["rate"] } })],
  });
  expect(["Employee", "Contractor", "DayWorker"].map((name) => properties(result, name))).toEqual([
    ["id", "kind", "name", "bossId"],
    ["agencyId"],
    ["rate"],
  ]);
  expect(navigations(result).filter((line) => /Contractor|Employee/.test(line))).toEqual([
    "Agency.contractors one-to-many Contractor",
    "Contractor.agency many-to-one Agency",
    "Contractor.invoices one-to-many Invoice",
    "Employee.boss many-to-one Employee",
    "Employee.employeesByBoss one-to-many Employee",
    "Invoice.employee many-to-one Contractor",
  ]);
  expect(entity(result.model, "Employee").inheritance).toMatchObject({
    children: ["Contractor", "DayWorker"],
    value: "plain",
  });
  expect(entity(result.model, "DayWorker")).toMatchObject({
    fileName: "day-worker",
    key: ["id"],
    inheritance: { parent: "Employee", discriminator: "kind", value: "daily" },
  });
});

test("table per type links each level to the next", () => {
  const { model } = run(tables, { inheritance: [subtypes("tank", "silo"), subtypes("asset", "tank")] });
  expect(entity(model, "Tank")).toMatchObject({
    inheritance: { strategy: "table-per-type", parent: "Asset", children: ["Silo"] },
    navigations: [
      { name: "asset", hierarchy: "base" },
      { name: "silo", hierarchy: "subtype" },
    ],
    accessors: [{ name: "subtype", over: "subtypes", options: [{ navigation: "silo", target: "Silo" }] }],
  });
  expect(
    refusal(tables, {
      inheritance: [subtypes("asset", "tank")],
      tables: { tank: { navigations: { asset: false } } },
    }),
  ).toContain("cannot be left out");
});

test("a chain 5,000 deep needs no stack", () => {
  const levels = Array.from({ length: 5000 }, (_, level) => level);
  const chain = [table("t0"), ...levels.map((level) => table(`t${level + 1}`, [`id pk >t${level}`]))];
  const { model } = run(chain, {
    inheritance: levels.map((level) => subtypes(`t${level}`, `t${level + 1}`)),
  });
  expect(entity(model, "T5000").inheritance?.parent).toBe("T4999");
});

test("a circle of subtypes is refused", () => {
  const circle = [table("a", ["id pk >b"]), table("b", ["id pk >a"])];
  expect(refusal(circle, { inheritance: [subtypes("a", "b"), subtypes("b", "a")] })).toContain(
    "subtype of itself",
  );
});

test("a base class takes the columns that are alike", () => {
  const { model } = run(tables, { inheritance: [common(["agency", "asset"])] });
  expect(model.baseClasses).toMatchObject([
    {
      name: "Row",
      fileName: "row",
      properties: [{ name: "id" }, { name: "created" }],
      entities: ["Agency", "Asset"],
    },
  ]);
  expect(entity(model, "Asset").baseClass).toBe("Row");
  expect(entity(model, "Asset").properties.map(({ inherited }) => inherited)).toEqual([
    true,
    true,
    undefined,
  ]);
});

test.each<[string, ...InheritanceConfig[]]>([
  ['cannot hold "dialy". Did you mean "daily"?', employees({ A: { value: "dialy" } })],
  ["another class has the value", employees({ A: { value: "plain" } })],
  ["name is NOT NULL with no default", employees({ A: { value: "daily", columns: ["name"] } })],
  ["id is part of the key", employees({ A: { value: "daily", columns: ["id"] } })],
  [
    "rate already belongs to A",
    employees({ A: { value: "daily", columns: ["rate"] }, B: { value: "contract", columns: ["rate"] } }),
  ],
  ['subclasses.Asset: "Asset" clashes', employees({ Asset: { value: "daily" } })],
  [
    "is not a foreign key to public.employee",
    employees({ A: { value: "daily", referencedBy: [{ table: "tank", columns: ["tank_id"] }] } }),
  ],
  ["the key of public.silo is not a foreign key to the key of public.asset", subtypes("asset", "silo")],
  ["is already a subtype", subtypes("asset", "tank", "tank")],
  ["is already the table of inheritance[0]", employees({}), employees({})],
  ["label differs in its nullability", common(["agency", "asset"], ["label"])],
  ['public.tank has no column "label"', common(["agency", "tank"], ["label"])],
  ["no column alike", common(["tank", "invoice"])],
  ["public.tank already inherits from public.asset", subtypes("asset", "tank"), common(["agency", "tank"])],
])("refused: %s", (reason, ...inheritance) => {
  expect(refusal(tables, { inheritance })).toContain(reason);
});

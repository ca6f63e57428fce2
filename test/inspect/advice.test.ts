import { expect, test } from "vitest";
import { catalogFrom, catalogOf, table } from "../normalize/support.js";
import { engines } from "../support/databases.js";
import { fixture } from "../support/schemas.js";
import { advised, inspect, pasted } from "./support.js";

test.each(engines)(
  "the shapes on %s get a suggestion for each thing that the catalog cannot prove",
  async (engine) => {
    const catalog = await catalogFrom(engine, fixture("shapes", engine));
    const inspection = inspect(catalog);
    const config = pasted(inspection);
    expect(config).toMatchObject({
      relations: {
        references: [
          { table: "consumable", columns: ["sale_department_id"], target: "sale_department" },
          { table: "order_summary", columns: ["sales_order_id"], target: "sales_order" },
          { table: "activity", columns: ["code"], target: "lookup", where: { category: "activity" } },
        ],
        oneOf: [{ table: "image", columns: ["player_id", "product_id"] }],
        polymorphic: [],
      },
      inheritance: [
        { table: "asset", subtypes: ["printer", "tank"] },
        {
          table: "employee",
          subclasses: { ContractEmployee: { value: "contract" }, DailyEmployee: { value: "daily" } },
        },
        { strategy: "table-per-concrete-class", columns: ["id", "name"] },
      ],
    });

    const draft = inspection.advice.find(({ incomplete }) => incomplete)!.config!.relations!.polymorphic![0]!;
    expect(draft).toMatchObject({ table: "note", idColumn: "owner_id", typeColumn: "owner_type" });
    const polymorphic = [{ ...draft, owners: [{ table: "player", value: "player" }] }];
    const configured = inspect(catalog, { ...config, relations: { ...config.relations, polymorphic } });
    expect(configured.advice.map(({ code }) => code)).toEqual(["mutual-references"]);
    expect(configured.relationships).toHaveLength(inspection.relationships.length + 4);
    for (const { config: alone, code } of inspection.advice.filter((one) => one.config && !one.incomplete)) {
      expect(inspect(catalog, alone).advice.filter((one) => one.code === code).length).toBeLessThan(
        inspection.advice.filter((one) => one.code === code).length,
      );
    }
  },
);

test("a link table with no key, tables that need each other, and an ambiguous column", () => {
  const catalog = catalogOf([
    table("hen", ["id pk", "egg_id >egg"]),
    table("egg", ["id pk", "hen_id >hen", "user_id"]),
    table("nest", ["hen_id >hen", "egg_id >egg"]),
    table("a.user"),
    table("b.user"),
  ]);
  const inspection = inspect(catalog);
  expect(advised(inspection)).toEqual([
    "link-table-without-key public.nest",
    "mutual-references public.egg",
    "ambiguous-reference public.egg.user_id",
  ]);
  expect(inspection.advice[1]!.message).toContain("neither row can be inserted first");
  expect(advised(inspect(catalog, { relations: { infer: true } }))).toHaveLength(2);
});

test.each([
  ["(a_id IS NULL) <> (b_id IS NULL)", true],
  ["num_nonnulls(a_id, b_id) = 1", true],
  ["((a_id IS NOT NULL)::integer + (b_id IS NOT NULL)::integer) <= 1", true],
  ["(a_id IS NOT NULL AND b_id IS NULL) OR (a_id IS NULL AND b_id IS NOT NULL)", true],
  ["a_id IS NULL OR b_id IS NULL", true],
  ["(a_id IS NULL) = (b_id IS NULL)", false],
  ["a_id IS NOT NULL OR b_id IS NOT NULL", false],
  ["a_id IS NULL OR b_id IS NOT NULL", false],
  ["a_id <> b_id", false],
])("the check %s shows one of several owners: %s", (expression, expected) => {
  const image = table("image", ["id pk", "a_id null >a", "b_id null >b"], { checks: [{ expression }] });
  expect(advised(inspect(catalogOf([table("a"), table("b"), image])))).toEqual(
    expected ? ["one-of-owners public.image"] : [],
  );
});

test("a type column that lists its values gives the owners", () => {
  const note = table("note", ["id pk", "owner_type text", "owner_id"], {
    checks: [{ expression: "owner_type IN ('Cat', 'Dog')" }],
  });
  const catalog = catalogOf([table("cats"), table("dogs"), note]);
  const config = pasted(inspect(catalog));
  expect(config.relations?.polymorphic?.[0]?.owners).toEqual([
    { table: "cats", value: "Cat" },
    { table: "dogs", value: "Dog" },
  ]);
  expect(inspect(catalog, config).advice).toEqual([]);
});

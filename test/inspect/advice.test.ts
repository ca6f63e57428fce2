import { expect, test } from "vitest";
import type { Table } from "../../src/catalog/table.js";
import { describeModel } from "../../src/inspect/describe-model.js";
import { catalogFrom, catalogOf, run, table } from "../normalize/support.js";
import { engines } from "../support/databases.js";
import { fixture } from "../support/schemas.js";
import { advised, inspect, pasted } from "./support.js";

test.each(engines)(
  "the shapes on %s get a suggestion for each thing that the catalog cannot prove",
  async (engine) => {
    const catalog = await catalogFrom(engine, fixture("shapes", engine));
    const inspection = inspect(catalog, {}, { all: true });
    expect(inspection.advice.filter(({ doubtful }) => doubtful).map(({ code }) => code)).toEqual([
      "lookup-reference",
      "table-per-hierarchy",
    ]);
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
    const configured = inspect(
      catalog,
      { ...config, relations: { ...config.relations, polymorphic } },
      { all: true },
    );
    expect(configured.advice.map(({ code }) => code)).toEqual(["mutual-references"]);
    expect(configured.relationships).toHaveLength(inspection.relationships.length + 4);
    for (const { config: alone, code } of inspection.advice.filter((one) => one.config && !one.incomplete)) {
      expect(
        inspect(catalog, alone, { all: true }).advice.filter((one) => one.code === code).length,
      ).toBeLessThan(inspection.advice.filter((one) => one.code === code).length);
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
  expect(advised(inspect(catalog))).toHaveLength(2);
  const inspection = inspect(catalog, {}, { all: true });
  expect(advised(inspection)).toEqual([
    "link-table-without-key public.nest",
    "mutual-references public.egg",
    "ambiguous-reference public.egg.user_id",
  ]);
  expect(inspection.advice[1]!.message).toContain("neither row can be inserted first");
  expect(advised(inspect(catalog, { relations: { infer: true } }, { all: true }))).toHaveLength(2);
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

const shown = (...tables: Table[]) =>
  advised(inspect(catalogOf(tables))).filter((line) => !line.startsWith("shared-columns"));
const suggested = (...tables: Table[]) => pasted(inspect(catalogOf(tables)));

test("an enum called type is taken for a discriminator only with more to go on", () => {
  const payment = (columns: string[], ...checks: string[]) =>
    table("payment", ["id pk", "type text", ...columns], {
      checks: ["type IN ('card', 'bank')", ...checks].map((expression) => ({ expression })),
    });
  expect(shown(payment(["note text null", "paid_at null"]))).toEqual([]);
  expect(shown(payment(["iban text null"], "type = 'bank' OR iban IS NULL"))).toEqual([
    "table-per-hierarchy public.payment.type",
  ]);
  expect(suggested(payment(["card_number null", "bank_code null", "note null"])).inheritance).toMatchObject([
    { subclasses: { CardPayment: { columns: ["card_number"] }, BankPayment: { columns: ["bank_code"] } } },
  ]);
});

test("a lookup is shown only where its categories are listed, and never for a name", () => {
  const item = table("item", ["id pk", "size_code text", "zip_code text", "display_name text"]);
  const lists = (...checks: string[]) =>
    table("lists", ["category text pk", "code text pk"], {
      checks: checks.map((expression) => ({ expression })),
    });
  expect(shown(item, lists())).toEqual([]);
  expect(shown(item, lists("category IN ('size', 'colour')"))).toEqual([
    "lookup-reference public.item.size_code",
  ]);
  const positions = table("positions", ["type text pk", "worker_name text pk"]);
  expect(inspect(catalogOf([item, positions]), {}, { all: true }).advice).toEqual([]);
});

test("a type and an id that describe one thing are not taken for an owner", () => {
  expect(
    shown(
      table("media_files", ["id pk", "media_id text unique", "media_type text"]),
      table("imports", ["id pk", "external_id", "external_type text"]),
      table("tag_items", ["tag_id pk", "item_id pk", "item_type text pk"]),
    ),
  ).toEqual(["polymorphic-owner public.tag_items.item_id"]);
});

test("a single subtype is found, and tables of details are not taken for subtypes", () => {
  const sharing = (name: string, key = "person_id") => table(name, [`${key} pk >person`, "x"]);
  const details = ["password", "mail_settings", "banned_people", "passport"].map((name) => sharing(name));
  expect(shown(table("person"), ...details)).toEqual([]);
  expect(suggested(table("person"), details[0]!, sharing("patient", "patient_id")).inheritance?.[0]).toEqual({
    strategy: "table-per-type",
    table: "person",
    subtypes: ["patient"],
  });
});

test("a key to a unique column, a parent behind a prefix and a person's role are suggested", () => {
  const tables = [
    table("events", ["position pk", "event_id text unique"]),
    table("wp_users"),
    table("post_formats"),
    table("wp_posts", [
      "id pk",
      "event_id text",
      "post_parent",
      "post_author",
      "changed_by",
      "replaced_by",
      "signed_by text",
      "post_format",
    ]),
  ];
  const config = suggested(...tables);
  expect(config.relations?.references).toEqual([
    { table: "wp_posts", columns: ["event_id"], target: "events", targetColumns: ["event_id"] },
    { table: "wp_posts", columns: ["post_parent"], target: "wp_posts" },
    { table: "wp_posts", columns: ["post_author"], target: "wp_users" },
    { table: "wp_posts", columns: ["changed_by"], target: "wp_users" },
    { table: "wp_posts", columns: ["post_format"], target: "post_formats" },
  ]);
  expect(inspect(catalogOf(tables), config).relationships).toHaveLength(5);
});

test("a platform's table can be pointed at, but gets no advice of its own", () => {
  const catalog = catalogOf([
    table("auth.teams"),
    table("auth.users", ["id pk", "team_id"]),
    table("notes", ["id pk", "user_id"]),
  ]);
  const { model } = run(catalog);
  const entities = model.entities.map((entity) => ({ ...entity, external: entity.table.schema === "auth" }));
  expect(advised(describeModel(catalog, { ...model, entities }, []))).toEqual([
    "undeclared-reference public.notes.user_id",
  ]);
});

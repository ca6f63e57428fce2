import { expect, test } from "vitest";
import type { Table } from "../../src/catalog/table.js";
import { corpusSchema, hasCorpus } from "../support/schemas.js";
import { measureInference } from "./measure-inference.js";
import { catalogFrom, navigations, run, table, warned } from "./support.js";

const infer = (tables: Table[]) => run(tables, { relations: { infer: true } });

/** The class that the last column of `shop_orders` is taken to point at. */
function guess(columns: string[], ...others: Table[]) {
  const { model } = infer([table("shop_orders", ["id pk", ...columns]), ...others]);
  const column = columns.at(-1)!.split(" ")[0];
  return model.relationships.find(
    ({ dependent }) => dependent.entity === "ShopOrder" && dependent.columns[0] === column,
  )?.principal.entity;
}

test.each(["customer_id", "CustomerId", "Customer_Id", "customerid", "billing_customer_id"])(
  "%s names a table",
  (column) => {
    expect(guess([column], table("customers"))).toBe("Customer");
  },
);

test("a column can name a key, a relative or its own table's parent", () => {
  expect(guess(["cust_no"], table("customers", ["cust_no pk"]))).toBe("Customer");
  expect(guess(["bank_code text"], table("banks", ["code text pk"]))).toBe("Bank");
  expect(guess(["customer_id"], table("shop_customers"))).toBe("ShopCustomer");
  expect(guess(["parent_id"])).toBe("ShopOrder");
});

test("a table that only borrows the key, or links to the same table, is no rival", () => {
  const rivals = [table("limits", ["customer_id pk"]), table("shop_vip_customers", ["id pk", "customer_id"])];
  expect(guess(["customer_id"], table("customers"), ...rivals)).toBe("Customer");
});

test.each([
  ["customer_id text"],
  ["customer_ids"],
  ["customer_type text", "customer_id"],
  ["code"],
  ["customer"],
])("%s names nothing", (...columns) =>
  expect(guess(columns, table("customers"), table("lists", ["code pk"]))).toBeUndefined(),
);

test("an ambiguous column is reported, unless its own schema decides", () => {
  const order = (schema: string) => table(`${schema}.order`, ["id pk", "user_id"]);
  const result = infer([table("a.user"), table("b.user"), order("a"), order("c")]);
  expect(navigations(result)).toEqual(["AOrder.user many-to-one AUser", "AUser.orders one-to-many AOrder"]);
  expect(warned(result)).toEqual(["ambiguous-reference c.order.user_id"]);
});

test("with a schema for each of many tenants, each column stays in its own", () => {
  const tenants = Array.from({ length: 60 }, (_, count) => `t${count}`);
  const tables = tenants.flatMap((schema) => [
    table(`${schema}.user`),
    table(`${schema}.order`, ["id pk", "user_id"]),
  ]);
  const result = infer([...tables, table("log", ["id pk", "user_id"])]);
  expect(result.model.relationships.map(({ id }) => id)).toEqual(
    tenants.map((schema) => `${schema}.order(user_id)->${schema}.user(id)`).sort(),
  );
  expect(warned(result)).toEqual(["ambiguous-reference public.log.user_id"]);
});

test("nothing is inferred unasked or over another key, and inferred keys can make a many-to-many", () => {
  const tables = [table("post"), table("tag"), table("post_tag", ["post_id pk", "tag_id pk"])];
  expect(navigations(run(tables))).toEqual([]);
  expect(infer(tables).model.relationships).toMatchObject([{ kind: "many-to-many", origin: "inferred" }]);
  expect(guess(["post_id >tag"], ...tables)).toBe("Tag");
});

const inferWidely = (tables: Table[]) => run(tables, { relations: { infer: true } }, { infersWidely: true });
const ids = ({ model }: ReturnType<typeof run>) =>
  model.relationships.map(({ id }) => id.replaceAll("public.", ""));

test.each([infer, inferWidely])(
  "a column that many tables have alike points at none of them",
  (inferring) => {
    const logs = [table("mail_feed", ["feed_id"]), table("chat_feed", ["feed_id"])];
    const tables = [table("audit_feed", ["feed_id unique"]), table("cursors", ["id pk", "feed_id"])];
    expect(ids(inferring(tables))).toEqual(["cursors(feed_id)->audit_feed(feed_id)"]);
    expect(ids(inferring([...tables, ...logs]))).toEqual([]);
    const links = [table("mail_feed", ["mail_id", "feed_id"]), table("chat_feed", ["chat_id", "feed_id"])];
    expect(ids(inferring([...tables, ...links]))).toContain("cursors(feed_id)->audit_feed(feed_id)");
  },
);

test("tables that borrow the key of a table with none are not offered as its rivals", () => {
  const borrowers = ["banned_users", "active_users"].map((name) => table(name, ["user_id text pk"]));
  const tables = [...borrowers, table("visits", ["id pk", "user_id text"])];
  expect(warned(infer(tables))).toEqual(["ambiguous-reference public.visits.user_id"]);
  expect(warned(infer([...tables, table("users", ["id pk"])]))).toEqual([]);
});

test("keys to a unique column and behind a prefix are inferred only under the wider rules", () => {
  const tables = [
    table("events", ["position pk", "event_id text unique"]),
    table("countries", ["id pk", "code text unique", "name text unique"]),
    table("reports", ["id pk", "event_id text", "country_code text", "country_name text"]),
    table("wp_posts", ["ID pk", "post_type text", "post_parent", "other_parent"]),
    table("menus", ["mnu_id pk", "mnu_parent_id"]),
    table("places", ["id pk", "parent_place"]),
  ];
  expect(ids(infer(tables))).toEqual([]);
  expect(ids(inferWidely(tables))).toEqual([
    "menus(mnu_parent_id)->menus(mnu_id)",
    "places(parent_place)->places(id)",
    "reports(country_code)->countries(code)",
    "reports(event_id)->events(event_id)",
    "wp_posts(post_parent)->wp_posts(ID)",
  ]);
});

test("under the wider rules, a record of removed rows does not point at them", () => {
  const tables = [table("users"), table("teams"), table("deleted_users", ["id pk", "user_id", "team_id"])];
  expect(ids(inferWidely(tables))).toEqual(["deleted_users(team_id)->teams(id)"]);
});

test.skipIf(!hasCorpus).each([
  ["chinook", "sqlite", 0.8],
  ["northwind", "postgres", 0.8],
  ["sakila", "sqlite", 0.95],
] as const)(
  "with the foreign keys of %s hidden, 98 in 100 inferred ones are right",
  async (name, engine, recall) => {
    const measured = measureInference(await catalogFrom(engine, corpusSchema(name, engine)));
    expect(measured.precision, measured.wrong.join("\n")).toBeGreaterThanOrEqual(0.98);
    expect(measured.recall).toBeGreaterThanOrEqual(recall);
  },
);

import { expect, test } from "vitest";
import type { Table } from "../../src/catalog/table.js";
import { editions } from "../../src/config/editions.js";
import type { ModelConfig } from "../../src/normalize/options.js";
import { classes, entity, navigations, properties, run, table } from "./support.js";

const latest = (tables: Table[], config: ModelConfig = {}) => run(tables, config, editions[2]);
const first = (tables: Table[]) => run(tables, {}, editions[1]);
const membersOf = ({ model }: ReturnType<typeof run>, name: string) =>
  entity(model, name).navigations.map((navigation) => navigation.name);

test.each([
  ["AspNetUsers", "AspNetUserClaims", "UserId", "aspNetUserClaims", "aspNetUserClaimsByUser"],
  ["blog_post", "blog_comment", "post_id", "blogComments", "blogCommentsByPost"],
  ["ci_resource_groups", "ci_builds", "resource_group_id", "ciBuilds", "ciBuildsByResourceGroup"],
  ["aspnetusers", "claims", "userid", "claims", "claimsByUser"],
  ["blog_post", "blog_comment", "first_post_id", "blogCommentsByFirstPost", "blogCommentsByFirstPost"],
  ["blog_post", "blog_comment", "blog_id", "blogCommentsByBlog", "blogCommentsByBlog"],
  ["bank_account", "audit", "count_id", "auditsByCount", "auditsByCount"],
])("%s from %s.%s has the inverse %s", (principal, dependent, column, inverse, earlier) => {
  const tables = [table(principal), table(dependent, ["id pk", `${column} >${principal}`])];
  expect(navigations(latest(tables)).join()).toContain(`.${inverse} one-to-many`);
  expect(navigations(first(tables)).join()).toContain(`.${earlier} one-to-many`);
});

test("the key that spells out its target keeps the short inverse, and a taken name gives way to the target's", () => {
  const result = latest([
    table("blog_post"),
    table("link", ["id pk", "post", "post_id >blog_post"]),
    table("vote", ["id pk", "a_post_id", "post_id >blog_post", "blog_post_id >blog_post"]),
  ]);
  expect(membersOf(result, "BlogPost")).toEqual(["links", "votes", "votesByPost"]);
  expect(membersOf(result, "Link")).toEqual(["blogPost"]);
});

test.each([
  ["parent_shopid", "shop:shopid", "parentShop", "parentShopid"],
  ["parent_shopid", "shop:id", "parentShop", "parentShopid"],
  ["parentshopid", "shop:shopid", "parentShop", "parentshopid"],
  ["main_shopcode", "shop:shopcode", "mainShop", "mainShopcode"],
  ["tocurrencycode", "currency:currencycode", "toCurrency", "tocurrencycode"],
  ["default_carrierid", "firm:id", "defaultCarrier", "defaultCarrierid"],
  ["owner_uid", "users:uid", "owner", "ownerUid"],
  ["uid", "users:id", "user", "uid"],
  ["catid", "category:id", "category", "catid"],
  ["mgrid", "users:id", "mgr", "mgrid"],
  ["reorderid", "orders:id", "reorder", "reorderid"],
  ["winning_bid", "offer:id", "winningBid", "winningBidId"],
  ["last_paid", "invoice:id", "lastPaid", "lastPaidId"],
  ["home_centroid", "geo_centroid:id", "homeCentroid", "homeCentroidId"],
])("%s to %s gives %s beside %s", (column, target, reference, scalar) => {
  const [name, key] = target.split(":");
  const result = latest([table(name!, [`${key} pk`]), table("item", ["n pk", `${column} >${target}`])]);
  expect(membersOf(result, "Item")).toEqual([reference]);
  expect(properties(result, "Item")).toEqual(["n", scalar]);
});

test("a key that runs together to its own table", () => {
  const tables = [table("shop", ["shopid pk", "parent_shopid >shop:shopid"])];
  expect(properties(latest(tables), "Shop")).toEqual(["shopid", "parentShopid"]);
  expect(membersOf(latest(tables), "Shop")).toEqual(["parentShop", "shopsByParentShop"]);
  expect(properties(first(tables), "Shop")).toEqual(["shopid", "parentShopidId"]);
});

test.each([
  ["obs", "Obs", "obs"],
  ["user_ips", "UserIp", "userIps"],
  ["sign_ups", "SignUp", "signUps"],
  ["bus", "Bus", "buses"],
  ["auto_devops", "AutoDevops", "autoDevops"],
  ["postmeta", "Postmeta", "postmeta"],
  ["order_deleted", "OrderDeleted", "ordersDeleted"],
  ["ORDERS_RAW", "OrderRaw", "ordersRaw"],
  ["orders_new_v2", "OrderNewV2", "ordersNewV2"],
  ["sales_2023", "Sale2023", "sales2023"],
  ["address2", "Address2", "addresses2"],
  ["rss_feed", "RssFeed", "rssFeeds"],
  ["hospital_bed", "HospitalBed", "hospitalBeds"],
  ["shared_with", "SharedWith", "sharedWith"],
  ["draw", "Draw", "draws"],
])("%s is the class %s and the collection %s", (name, className, collection) => {
  const result = latest([table("zone"), table(name, ["id pk", "zone_id >zone"])]);
  expect(classes(result)).toEqual([className, "Zone"]);
  expect(membersOf(result, "Zone")).toEqual([collection]);
});

test("the config's plurals come first, and edition 1 inflects the last word", () => {
  const tables = [table("obs"), table("order_deleted", ["id pk", "obs_id >obs"])];
  const earlier = ["Ob.orderDeleteds one-to-many OrderDeleted", "OrderDeleted.ob many-to-one Ob"];
  expect(navigations(first(tables))).toEqual(earlier);
  expect(navigations(latest(tables, { naming: { irregular: { ob: "obs", deleted: "deleteds" } } }))).toEqual(
    earlier,
  );
  expect(navigations(run(tables, {}, { ...editions[2], kept: first(tables).kept }))).toEqual(earlier);
});

test("a column that gains a key word leaves another column its name", () => {
  const tables = [
    table("concept"),
    table("relationship_type"),
    table("relationship", ["relationship_id pk", "relationship >relationship_type"]),
    table("concept_set", ["concept_set_id pk", "concept_set >concept"]),
  ];
  expect(properties(latest(tables), "Relationship")).toEqual(["relationshipId", "relationshipTypeId"]);
  expect(properties(latest(tables), "ConceptSet")).toEqual(["conceptSetId", "conceptSetConceptId"]);
  expect(properties(first(tables), "Relationship")).toEqual(["relationship_id", "relationshipId"]);
});

test("an enum does not repeat the last words of its table", () => {
  const checks = [{ expression: "provider_type IN ('a', 'b')" }];
  const tables = [table("oauth_providers", ["id pk", "provider_type text"], { checks })];
  expect(latest(tables).model.enums).toMatchObject([{ name: "OauthProviderType" }]);
  expect(first(tables).model.enums).toMatchObject([{ name: "OauthProviderProviderType" }]);
});

test("both sides of Prisma's self links are named alike", () => {
  const link = (name: string, other = "User") => table(name, [`A pk >${other}`, "B pk >User"]);
  const tables = [
    table("User"),
    table("Post"),
    link("_Follows"),
    link("_UserToUser"),
    link("_PostToUser", "Post"),
    link("_Likes", "Post"),
  ];
  const result = latest(tables);
  expect(membersOf(result, "User")).toEqual([
    "followsA",
    "followsB",
    "posts",
    "postsViaLike",
    "usersA",
    "usersB",
  ]);
  expect(entity(result.model, "User").navigations[0]).toMatchObject({ far: { columns: [{ column: "A" }] } });
  const asEntity = latest([table("User"), link("_Follows")], { tables: { _Follows: { link: "entity" } } });
  expect(membersOf(asEntity, "Follow")).toEqual(["userA", "userB"]);
  expect(membersOf(asEntity, "User")).toEqual(["followsByUserA", "followsByUserB"]);
});

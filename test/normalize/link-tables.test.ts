import { expect, test } from "vitest";
import type { Table } from "../../src/catalog/table.js";
import type { ModelConfig } from "../../src/normalize/options.js";
import { classes, entity, foreignKey, navigations, refusal, run, table, unique, warned } from "./support.js";

const ends = [table("post"), table("tag")];
const pair = ["post_id pk >post", "tag_id pk >tag"];
const loose = ["post_id >post", "tag_id >tag"];
const together = { indexes: [unique(["post_id", "tag_id"])] };
const link = (columns: string[], more: Partial<Table> = {}) => [...ends, table("post_tag", columns, more)];

function outcome(result: ReturnType<typeof run>) {
  const hasEntity = classes(result).includes("PostTag");
  if (!navigations(result).includes("Post.tags many-to-many Tag")) return hasEntity ? "entity" : "nothing";
  return hasEntity ? "both" : "many-to-many";
}

test.each<[string, string, Table[]]>([
  ["no other column", "many-to-many", link(pair)],
  ["no key at all", "many-to-many", link(loose)],
  ["columns that the database fills", "both", link([...pair, "at default", "note null"])],
  ["a surrogate id and a unique pair", "both", link(["id pk auto", ...loose], together)],
  ["a surrogate id alone", "entity", link(["id pk auto", ...loose])],
  ["a surrogate id that nothing fills", "entity", link(["id pk", ...loose], together)],
  [
    "a surrogate id and a nullable side",
    "entity",
    link(["id pk auto", "post_id >post", "tag_id null >tag"], together),
  ],
  ["a required column", "entity", link([...pair, "weight"])],
  ["a unique side", "entity", link(pair, { indexes: [unique(["tag_id"])] })],
  ["a third foreign key", "entity", link([...pair, "by_id null >post"])],
  ["a third foreign key to a missing table", "entity", link([...pair, "by_id null >gone"])],
])("a link table with %s gives %s", (_, expected, tables) => {
  expect(outcome(run(tables))).toBe(expected);
});

test("sides that share a column need an entity", () => {
  const foreignKeys = ["post", "tag"].map((end) => foreignKey(["site", `${end}_id`], end, ["site", "id"]));
  const result = run([
    table("post", ["site pk", "id pk"]),
    table("tag", ["site pk", "id pk"]),
    table("post_tag", ["site pk", "post_id pk", "tag_id pk"], { foreignKeys }),
  ]);
  expect(outcome(result)).toBe("entity");
  expect(navigations(result)).toContain("PostTag.tag many-to-one Tag");
});

test("a reference to the link table keeps it an entity, even from an excluded table", () => {
  const foreignKeys = [foreignKey(["post_id", "tag_id"], "post_tag", ["post_id", "tag_id"])];
  const tables = [...link(pair), table("vote", ["id pk", "post_id", "tag_id"], { foreignKeys })];
  expect(outcome(run(tables, {}, { isSelected: ({ name }) => name !== "vote" }))).toBe("entity");
  expect(refusal(tables, { tables: { post_tag: { link: "many-to-many" } } })).toMatch(
    /another table references it/,
  );
});

test("a nullable side of a bare link table is reported", () => {
  const result = run(link(["post_id >post", "tag_id null >tag"]));
  expect([outcome(result), ...warned(result)]).toEqual([
    "many-to-many",
    "nullable-link-column public.post_tag.tag_id",
  ]);
});

test.each(["entity", "many-to-many", "both"] as const)("the config can choose %s", (choice) => {
  for (const columns of [pair, [...pair, "at default"], ["id pk auto", ...loose]]) {
    expect(outcome(run(link(columns), { tables: { post_tag: { link: choice } } }))).toBe(choice);
  }
});

test.each<[RegExp, ModelConfig, Table[]]>([
  [/needs a value for weight/, { tables: { post_tag: { link: "both" } } }, link([...pair, "weight"])],
  [/exactly two foreign keys/, { tables: { post: { link: "both" } } }, link(pair)],
  [/tables.post_tag.name: .* has no entity/, { tables: { post_tag: { name: "Label" } } }, link(pair)],
])("a choice that cannot work is refused: %s", (reason, config, tables) => {
  expect(refusal(tables, config)).toMatch(reason);
});

test("the side that remains owns the many-to-many", () => {
  expect(entity(run(link(pair)).model, "Post").navigations).toMatchObject([
    { owner: true, inverse: "posts" },
  ]);
  const { model } = run(link(pair), { tables: { post: { navigations: { tags: false } } } });
  const [posts] = entity(model, "Tag").navigations;
  expect(posts).toMatchObject({ owner: true, near: { columns: [{ column: "tag_id" }] } });
  expect(posts).not.toHaveProperty("inverse");
});

test("of several many-to-many, only the one named after its ends goes without Via", () => {
  const names = (...links: string[]) =>
    entity(run([...ends, ...links.map((name) => table(name, pair))]).model, "Post").navigations.map(
      ({ name }) => name,
    );
  expect(names("posts_tags", "hidden_tags")).toEqual(["tags", "tagsViaHiddenTag"]);
  expect(names("pinned_tags", "hidden_tags")).toEqual(["tagsViaHiddenTag", "tagsViaPinnedTag"]);
});

test("columns called A and B take their targets' names", () => {
  expect(outcome(run([...ends, table("_PostToTag", ["A pk >post", "B pk >tag"])]))).toBe("many-to-many");
});

test("an accessor goes when a step of its path does", () => {
  const tables = link(["post_id pk unique >post", "tag_id pk unique >tag"]);
  const { model } = run(tables, { tables: { post_tag: { navigations: { tag: false, post: "article" } } } });
  expect(model.entities.flatMap(({ accessors }) => accessors)).toEqual([
    { kind: "through-link", name: "post", target: "Post", path: ["postTag", "article"] },
  ]);
});

import { expect, test } from "vitest";
import type { RelationsConfig } from "../../src/normalize/options.js";
import { entity, navigations, refusal, run, table, unique } from "./support.js";

const tables = [
  table("player", ["id pk", "name text"]),
  table("product"),
  table("lookup", ["category text pk", "code pk"]),
  table("score", ["player_id null", "total null"], { kind: "view" }),
  table("image", [
    "id pk",
    "player_id null unique >player",
    "product_id null >product",
    "by_id >player",
    "code",
  ]),
  table("note", ["id pk", "owner_type text", "owner_id"]),
];

const added = (relations: RelationsConfig, more = {}) => {
  const result = run(tables, { relations, ...more });
  const before = navigations(run(tables));
  return { ...result, lines: navigations(result).filter((line) => !before.includes(line)) };
};

const owners = [
  { table: "player", value: "p" },
  { table: "product", value: "q", kind: "one-to-one" as const },
];
const note = { table: "note", idColumn: "owner_id", typeColumn: "owner_type", owners };

test("references lead from and to views, and invent no constraint", () => {
  const references = [
    { table: "score", columns: ["player_id"], target: "player" },
    { table: "note", columns: ["owner_id"], target: "score", name: "standing", inverse: "remarks" },
  ];
  const { model, lines } = added({ references }, { tables: { score: { key: ["player_id"] } } });
  expect(lines).toEqual([
    "Note.standing many-to-one Score",
    "Player.score one-to-one Score",
    "Score.player one-to-one Player",
    "Score.remarks one-to-many Note",
  ]);
  expect(entity(model, "Note").navigations[0]).toMatchObject({ required: false });
  expect(entity(model, "Note").navigations[0]).not.toHaveProperty("foreignKey");
});

test("a lookup has its category as a condition on both sides", () => {
  const { model, lines } = added({
    references: [{ table: "image", columns: ["code"], target: "lookup", where: { category: "image" } }],
  });
  expect(lines).toEqual(["Image.lookup many-to-one Lookup", "Lookup.images one-to-many Image"]);
  const conditions = [{ on: "principal", column: "category", property: "category", value: "image" }];
  expect(entity(model, "Lookup").navigations).toMatchObject([
    { conditions, columns: [{ column: "code", targetColumn: "code" }] },
  ]);
});

test("a polymorphic id has a navigation for each owner, and one accessor", () => {
  const { model, lines } = added({ polymorphic: [note] });
  expect(lines).toEqual([
    "Note.player many-to-one Player",
    "Note.product one-to-one Product",
    "Player.notes one-to-many Note",
    "Product.note one-to-one Note",
  ]);
  expect(entity(model, "Note")).toMatchObject({
    navigations: ["p", "q"].map((value) => ({
      conditions: [{ on: "dependent", property: "ownerType", value }],
    })),
    accessors: [
      { name: "owner", over: "polymorphic", options: [{ navigation: "player" }, { navigation: "product" }] },
    ],
  });
});

test("a key over the type and the id, or over an id alone, makes each owner one-to-one", () => {
  const keyed = (columns: string[]) => [
    table("player"),
    table("note", ["id pk", "owner_type text", "owner_id"], { indexes: [unique(columns)] }),
  ];
  const typed = run(keyed(["owner_type", "owner_id"]), {
    relations: { polymorphic: [{ ...note, owners: owners.slice(0, 1) }] },
  });
  const bare = run(keyed(["owner_id"]), {
    relations: { polymorphic: [{ table: "note", idColumn: "owner_id", owners: [{ table: "player" }] }] },
  });
  for (const result of [typed, bare]) expect(navigations(result)).toContain("Player.note one-to-one Note");
});

test("one of several owners is an accessor over the navigations that remain", () => {
  const oneOf = [{ table: "image", columns: ["player_id", "product_id"] }];
  const options = (more = {}) => entity(added({ oneOf }, more).model, "Image").accessors;
  expect(options()).toMatchObject([
    { name: "owner", over: "one-of", options: [{ target: "Player" }, { target: "Product" }] },
  ]);
  expect(options({ tables: { image: { navigations: { player: false } } } })).toMatchObject([
    { options: [{ target: "Product" }] },
  ]);
});

const from = { table: "note", columns: ["owner_id"] };

test.each<[RelationsConfig, string]>([
  [
    { references: [{ ...from, target: "playr" }] },
    'references[0].target: there is no table "playr". Did you mean "player"?',
  ],
  [
    { references: [{ ...from, columns: ["owner_type"], target: "player" }] },
    "is of type text, but public.player.id is of type integer",
  ],
  [
    { references: [{ ...from, target: "image", targetColumns: ["code"] }] },
    "public.image (code) is not unique",
  ],
  [{ references: [{ ...from, target: "score" }] }, "has no unique key"],
  [{ references: [{ ...from, target: "lookup" }] }, "cannot be paired"],
  [{ references: [{ ...from, target: "lookup", where: { category: 1 } }] }, "1 is a number"],
  [
    { references: [{ ...from, columns: ["id"], target: "player", kind: "one-to-many" }] },
    "the primary key covers id",
  ],
  [
    { references: [{ table: "image", columns: ["by_id"], target: "player" }] },
    "repeats a foreign key of the database",
  ],
  [{ oneOf: [{ table: "image", columns: ["player_id", "code"] }] }, "code is not a foreign key"],
  [{ oneOf: [{ table: "image", columns: ["product_id", "by_id"] }] }, "by_id is NOT NULL"],
  [{ polymorphic: [{ ...note, owners: [{ table: "player" }] }] }, "owners[0].value: it is missing"],
  [{ polymorphic: [{ ...note, typeColumn: undefined }] }, "no column holds it"],
  [
    { polymorphic: [{ ...note, owners: [owners[0]!, { table: "product", value: "p" }] }] },
    "another owner has the value",
  ],
])("%j is refused", (relations, reason) => {
  expect(refusal(tables, { relations })).toContain(reason);
});

import { describe, expect, test } from "vitest";
import type { ModelConfig } from "../../src/normalize/options.js";
import {
  catalogOf,
  classes,
  entity,
  navigations,
  properties,
  refusal,
  run,
  table,
  warned,
} from "./support.js";

const tables = [
  table("artist", ["id pk", "name text", "profile jsonb null"]),
  table("album", ["id pk", "artist_id >artist"]),
  table("a.twin"),
  table("b.twin"),
];

test.each<[ModelConfig, string]>([
  [{ tables: { artsit: {} } }, 'tables.artsit: there is no table "artsit". Did you mean "artist"?'],
  [
    { tables: { "public.albun": {} } },
    'tables["public.albun"]: there is no table "public.albun". Did you mean "public.album"?',
  ],
  [{ tables: { twin: {} } }, "Write a.twin or b.twin."],
  [{ tables: { album: {}, "public.album": {} } }, "tables.album names the same table"],
  [
    { tables: { artist: { columns: { nmae: false } } } },
    'tables.artist.columns.nmae: public.artist has no column "nmae". Did you mean "name"?',
  ],
  [
    { tables: { artist: { navigations: { album: false } } } },
    'has no navigation "album". Did you mean "albums"?',
  ],
  [{ types: { jsnob: "X" } }, 'types.jsnob: no column has the type "jsnob". Did you mean "jsonb"?'],
  [{ tables: { artist: { columns: { id: false } } } }, "id is part of the key"],
  [{ tables: { artist: { name: "My Artist" } } }, '"My Artist" is not a legal class name'],
  [{ tables: { artist: { name: "Date" } } }, '"Date" is reserved'],
  [{ tables: { artist: { name: "Album" } } }, '"Album" clashes with Album, which comes from public.album'],
  [{ tables: { artist: { name: "X" }, album: { name: "X" } } }, '"X" clashes with tables.album.name'],
  [{ tables: { artist: { file: "../artist" } } }, "is not a legal file name"],
  [{ tables: { artist: { file: "a/../../artist" } } }, "is not a legal file name"],
  [{ tables: { artist: { file: "/artist" } } }, "is not a legal file name"],
  [{ tables: { artist: { file: "con/artist" } } }, "is not a legal file name"],
  [{ tables: { artist: { file: "ALBUM" } } }, "clashes with album"],
  [{ tables: { artist: { file: "album.schema" } } }, "clashes with album"],
  [{ tables: { artist: { columns: { name: { name: "constructor" } } } } }, "is reserved"],
  [
    { tables: { artist: { navigations: { albums: "name" } } } },
    'navigations.albums: "name" clashes with name',
  ],
])("%j is refused", (config, reason) => {
  expect(refusal(tables, config)).toContain(reason);
});

describe("parts of the database that this run leaves out", () => {
  test("may be named", () => {
    const config = {
      tables: {
        album: { name: "Disc" },
        "hr.staff": { name: "X" },
        artist: { navigations: { discs: "works" } },
      },
    };
    const catalog = { ...catalogOf(tables), schemas: ["a", "b", "hr", "public"] };
    const result = run(catalog, config, { isSelected: ({ name }) => name === "artist" });
    expect([classes(result), warned(result)]).toEqual([
      ["Artist"],
      ["config-not-applied tables.artist.navigations.discs"],
    ]);
  });

  test("excuse no misspelling, and nothing in a schema that is merely empty", () => {
    const catalog = { ...catalogOf(tables), schemas: ["a", "b", "hr", "public"] };
    expect(refusal(catalog, { tables: { artsit: {} } })).toContain("Did you mean");
    expect(warned(run(catalog, { tables: { payroll: {} } }))).toEqual(["config-not-applied tables.payroll"]);
    expect(refusal(catalog, { tables: { "hr.staff": {} } }, { isSchemaRead: () => true })).toContain(
      "there is no table",
    );
  });
});

test("names can be swapped", () => {
  const result = run(tables, {
    tables: { album: { columns: { artist_id: { name: "artist" } }, navigations: { artist: "artistId" } } },
  });
  expect(entity(result.model, "Album").navigations).toMatchObject([
    { name: "artistId", columns: [{ property: "artist" }] },
  ]);
  expect(entity(result.model, "Artist").navigations).toMatchObject([
    { inverse: "artistId", columns: [{ targetProperty: "artist" }] },
  ]);
});

test("one side of a relationship, or both, can be left out", () => {
  const { model } = run(tables, { tables: { artist: { navigations: { albums: false } } } });
  expect(navigations({ model })).toEqual(["Album.artist many-to-one Artist"]);
  expect(entity(model, "Album").navigations[0]).not.toHaveProperty("inverse");
  expect(model.relationships[0]!.principal).not.toHaveProperty("navigation");

  const neither = run(tables, { tables: { artist: { navigations: { albums: { omit: "both" } } } } });
  expect([navigations(neither), neither.model.relationships]).toEqual([[], []]);
});

test("a column that is left out takes its relationship along, with warnings", () => {
  const result = run(tables, { tables: { album: { columns: { artist_id: false } } } });
  expect([properties(result, "Album"), navigations(result)]).toEqual([["id"], []]);
  expect(warned(result)).toEqual([
    "foreign-key-column-omitted public.album.artist_id",
    "required-column-omitted public.album.artist_id",
  ]);
});

test("the most specific type override wins, and arrays follow their elements", () => {
  const text = { raw: "character varying(9)", name: "character varying" };
  const types = [
    text,
    { ...text, raw: "character varying(2)" },
    { ...text, raw: "email", domain: { schema: "public", name: "email" } },
    { ...text, raw: "character varying[]", dimensions: 1 },
    text,
  ];
  const columns = types.map((type, position) => ({ name: `c${position}`, type, nullable: false }));
  const { model } = run([table("t", columns)], {
    types: {
      VARCHAR: "A | B",
      "character varying(2)": "Short",
      "public.email": { type: "Email<1>", from: "../mail.js" },
    },
    tables: { t: { columns: { c4: { type: { type: "Array<Own>", from: "own", import: "Own" } } } } },
  });
  expect(model.entities[0]!.properties.map(({ typeOverride }) => typeOverride)).toEqual([
    { type: "A | B", imports: [] },
    { type: "Short", imports: [] },
    { type: "Email<1>", imports: [{ name: "Email", from: "../mail.js" }] },
    { type: "(A | B)[]", imports: [] },
    { type: "Array<Own>", imports: [{ name: "Own", from: "own" }] },
  ]);
});

import { expect, test } from "vitest";
import type { Table } from "../../src/catalog/table.js";
import { readKeptNames } from "../../src/normalize/kept-names.js";
import type { ModelConfig } from "../../src/normalize/options.js";
import { classes, entity, navigations, properties, reserved, run, table } from "./support.js";

/** Runs each step with the names of the one before, as they come back from the manifest. */
function after(...steps: [Table[], ModelConfig?][]) {
  let result = run([]);
  for (const [tables, config] of steps)
    result = run(tables, config, { kept: readKeptNames(JSON.parse(JSON.stringify(result.kept))) });
  return result;
}

const artist = table("artist");
const album = table("album", ["id pk", "artist_id >artist"]);

test("a new table, column or foreign key makes way", () => {
  expect(entity(after([[table("users")]], [[table("user"), table("users")]]).model, "User").tableId).toBe(
    "public.users",
  );

  const withColumn = after([[artist, album]], [[table("artist", ["id pk", "albums"]), album]]);
  expect(navigations(withColumn)).toContain("Artist.albums one-to-many Album");
  expect(properties(withColumn, "Artist")).toEqual(["id", "albumsColumn"]);

  const withKey = after(
    [[artist, table("album", ["id pk", "artist"])]],
    [[artist, table("album", ["id pk", "artist >artist"])]],
  );
  expect(properties(withKey, "Album")).toEqual(["id", "artist"]);
  expect(navigations(withKey)).toContain("Album.artistRef many-to-one Artist");
});

test("a name stays when its rival goes, and the rival is forgotten", () => {
  const result = after([[table("user"), table("users")]], [[table("users")]]);
  expect([classes(result), Object.keys(result.kept.tables)]).toEqual([["Users"], ["public.users"]]);
});

test("a rename wins, names that build on it follow, and removing it goes back", () => {
  const tables = [artist, album];
  const config = {
    tables: { album: { name: "Disc", columns: { id: { name: "number" } }, navigations: { artist: "by" } } },
  };
  expect(after([tables], [tables, config]).model).toEqual(run(tables, config).model);
  expect(navigations(run(tables, config))).toEqual([
    "Artist.discs one-to-many Disc",
    "Disc.by many-to-one Artist",
  ]);
  expect(after([tables], [tables, config], [tables])).toEqual(run(tables));
});

test("a newcomer makes way for a rename too", () => {
  const config = { tables: { album: { name: "Disc", navigations: { artist: "by" } } } };
  const result = after(
    [[artist, album], config],
    [[artist, table("disc"), table("album", ["id pk", "artist_id >artist", "by"])], config],
  );
  expect(classes(result)).toEqual(["Artist", "Disc", "DiscEntity"]);
  expect(properties(result, "Disc")).toContain("byColumn");
});

test("a change of naming renames what it bears on, and nothing else", () => {
  const tables = [table("user"), table("users"), table("tbl_box", ["box_id pk"])];
  const result = after(
    [[table("users")]],
    [tables],
    [tables, { naming: { stripPrefixes: ["tbl"], propertyCase: "snake" } }],
  );
  expect(properties(result, "Box")).toEqual(["box_id"]);
  expect(entity(result.model, "User").tableId).toBe("public.users");
});

test("a navigation takes the number of its cardinality", () => {
  const result = after([[artist, album]], [[artist, table("album", ["id pk", "artist_id unique >artist"])]]);
  expect(navigations(result)).toContain("Artist.album one-to-one Album");
});

test("a kept name that is now reserved, or was never legal, yields", () => {
  const now = { ...reserved, classes: ["Artist"], members: ["albums"] };
  const result = run([artist, album], {}, { kept: run([artist, album]).kept, reserved: now });
  expect(navigations(result)).toContain("ArtistEntity.albumsByArtist one-to-many Album");

  const kept = {
    tables: { "public.artist": { class: "a b", "file Artist": "../artist", ".id": "__proto__" } },
  };
  expect(run([artist], {}, { kept })).toEqual(run([artist]));
});

test("a table that is left out keeps its names until another needs one", () => {
  const tables = [artist, album, table("old.user")];
  const { kept } = run(tables);
  expect(run(tables, {}, { kept, isSelected: ({ name }) => name === "album" }).kept).toEqual(kept);

  const both = [...tables, table("young.user")];
  const moved = run(both, {}, { kept, isSelected: ({ schema }) => schema !== "old" });
  expect(classes(moved)).toEqual(["Album", "Artist", "User"]);
  expect(classes(run(both, {}, { kept: moved.kept }))).toEqual(["Album", "Artist", "OldUser", "User"]);
});

test.each([
  null,
  [],
  {},
  { tables: [] },
  { tables: { a: { class: 1 } } },
  { tables: {}, naming: { fileCase: "x" } },
])("%j is not kept names", (json) => expect(readKeptNames(json)).toBeUndefined());

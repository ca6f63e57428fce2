import { format } from "prettier";
import { describe, expect, test } from "vitest";
import { writeFiles } from "../support/scratch.js";
import { folderOf, mainFlavours } from "./folder.js";
import { addMethod, manifest } from "./project.js";
import { formatFolder, sortKeys } from "./user-edits.js";

const script = `
  CREATE TABLE "User" (id integer PRIMARY KEY, name varchar(50) NOT NULL DEFAULT 'x', token char(64), UNIQUE (name, token));
  CREATE TABLE post (id integer PRIMARY KEY, user_id integer NOT NULL REFERENCES "User" (id), title varchar(9) DEFAULT 'y');`;

describe.each(mainFlavours)("$target, $style", (flavour) => {
  test.each([
    ["sorted keys", sortKeys],
    [
      "Prettier's layout",
      (text: string) =>
        format(text, { parser: "typescript", printWidth: 40, singleQuote: true, arrowParens: "avoid" }),
    ],
  ])("a file with %s has no edits", async (_, formatter) => {
    const folder = await folderOf(flavour, script);
    await formatFolder(folder, formatter);
    const { changes } = await folder.migrate(
      `DROP TABLE "User"; DROP TABLE post; CREATE TABLE post (id integer PRIMARY KEY, writer integer)`,
    );
    expect(changes.filter((change) => change.startsWith("kept"))).toEqual([]);
    expect(Object.keys(folder.files()).join()).not.toContain("user");
  });

  test("a new file takes the folder's line ends", async () => {
    const folder = await folderOf(flavour, script);
    folder.edit("post.ts", addMethod);
    for (const [path, text] of Object.entries(folder.files()))
      writeFiles(folder.out, { [path]: text.replaceAll("\n", "\r\n") });
    await folder.migrate("CREATE TABLE tag (id integer PRIMARY KEY, at datetime, data json)");
    expect(Object.keys(folder.files())).toEqual(expect.arrayContaining(["tag.ts", manifest]));
    expect(Object.keys(folder.files()).filter((path) => /(?<!\r)\n/.test(folder.read(path)))).toEqual([]);
  });
});

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../../../src/index.js";
import { runCli } from "../../support/cli.js";
import { readFiles } from "../../support/scratch.js";
import { alterShop, shopFolder } from "../../support/shop.js";

const run = (cwd: string, templates?: string) =>
  generate({ source: "shop.db", out: "out", target: "sequelize", cwd, templates });

const read = (folder: string, file: string) => readFileSync(join(folder, "out", file), "utf8");

function edit(folder: string, file: string, from: string, to: string) {
  expect(read(folder, file)).toContain(from);
  writeFileSync(join(folder, "out", file), read(folder, file).replace(from, to));
}

test("the decorators style is refused, and nothing is written", async () => {
  const cwd = shopFolder();
  const args = ["generate", "shop.db", "--target", "sequelize", "--style", "decorators"];
  const { status, stderr } = await runCli(args, { cwd });
  expect(status).toBe(2);
  expect(stderr).toMatch(/sequelize.*decorators.*schema/s);
  expect(Object.keys(readFiles(cwd))).toEqual(["shop.db"]);
});

test("every slot is filled", async () => {
  const folder = shopFolder({
    "templates/header.hbs": "// For {{target}}.\n",
    "templates/imports.hbs": 'import { Audited, Field, Link } from "../marks.js";\n',
    "templates/class-decorators.hbs": "@Audited()\n",
    "templates/property-decorators.hbs": '@Field("{{property.type}}")\n',
    "templates/navigation-decorators.hbs": '@Link("{{navigation.target}}")\n',
    "templates/class-members.hbs": 'static readonly label = "{{entity.name}}";\n',
  });
  await run(folder, "templates");
  const text = read(folder, "grower.ts");
  expect(text).toMatch(/^\/\/ For sequelize\.\n/);
  expect(text).toContain('import { Audited, Field, Link } from "../marks.js";');
  expect(text).toContain("@Audited()\nexport class Grower extends Model<");
  expect(text).toContain('  @Field("number")\n  declare id: CreationOptional<number>;');
  expect(text).toMatch(/\n\n {2}@Link\("\w+"\)\n {2}declare \w+\?: NonAttribute</);
  expect(text).toContain('  static readonly label = "Grower";\n}');
});

test("edits to classes and mappings are kept while the schema changes around them", async () => {
  const folder = shopFolder();
  const child = (name: string) =>
    `CREATE TABLE ${name} (id integer PRIMARY KEY, club_id integer REFERENCES club);`;
  alterShop(
    folder,
    `CREATE TABLE club (id integer PRIMARY KEY, name text, fee integer); ${child("match")} ${child("pitch")}`,
  );
  await run(folder);
  edit(
    folder,
    "club.ts",
    "  declare name:",
    "  shout() {\n    return this.name?.toUpperCase();\n  }\n  declare name:",
  );
  edit(
    folder,
    "club.schema.ts",
    "name: DataTypes.TEXT",
    "name: { type: DataTypes.TEXT, validate: { len: [1, 9] } }",
  );
  edit(
    folder,
    "club.schema.ts",
    "timestamps: false",
    "timestamps: false, scopes: { free: { where: { fee: 0 } } }",
  );
  edit(folder, "club.schema.ts", 'plural: "pitches" },', 'plural: "pitches" }, hooks: true,');

  alterShop(
    folder,
    `ALTER TABLE club ADD city text; ${child("referee")} DROP TABLE match;
    ALTER TABLE pitch RENAME club_id TO club_key`,
  );
  const renames = { columns: { pitch: { club_id: "club_key" } } };
  await generate({ source: "shop.db", out: "out", cwd: folder, renames });
  expect(read(folder, "club.ts")).toMatch(/shout\(\).*declare city: string \| null;.*declare getReferees:/s);
  const mapping = read(folder, "club.schema.ts");
  expect(mapping).toMatch(/validate: \{ len: \[1, 9\] \}.*city: DataTypes.TEXT.*scopes: \{ free/s);
  expect(mapping.match(/hasMany\(\w+/g)).toEqual(["hasMany(Pitch", "hasMany(Referee"]);
  expect(mapping).toMatch(/"pitches" \}, hooks: true,\s+foreignKey: "clubKey"/);
  expect(read(folder, "index.ts")).toContain("initReferee(sequelize);");
  expect(read(folder, "index.ts")).not.toContain("Match");
});

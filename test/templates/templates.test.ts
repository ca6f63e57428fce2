import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { generate, type GenerateOptions } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { readFiles, writeFiles } from "../support/scratch.js";
import { alterShop, shopFolder } from "../support/shop.js";

const inTemplates = (templates: Record<string, string | Buffer>) =>
  Object.fromEntries(Object.entries(templates).map(([name, text]) => [`templates/${name}`, text]));

async function run(cwd: string, options: GenerateOptions = {}) {
  await generate({ cwd, source: "shop.db", out: "out", templates: "templates", ...options });
  return readFiles(join(cwd, "out"));
}

const generateWith = (templates: Record<string, string | Buffer>, options?: GenerateOptions) =>
  run(shopFolder(inTemplates(templates)), options);

describe.each(["schema", "decorators"] as const)("%s style", (style) => {
  test("ejected templates give the same bytes as the built-in ones", async () => {
    const cwd = shopFolder();
    expect((await runCli(["eject", "--out", "templates"], { cwd })).status).toBe(0);
    const builtIn = await run(shopFolder(), { style, templates: undefined });
    const unchanged = await run(cwd, { style });
    // The manifest remembers where the templates are, and differs in nothing else.
    const manifest = unchanged[".tablewright.json"]!.replace(/,\s+"templates": "\.\.\/templates"/, "");
    expect({ ...unchanged, ".tablewright.json": manifest }).toEqual(builtIn);

    // Reworded, they no longer pass for the built-in ones, so every slot and frame is really run.
    const ejected = Object.entries(readFiles(join(cwd, "templates")));
    const reworded = await generateWith(
      Object.fromEntries(ejected.map(([name, text]) => [name, `{{! mine }}\n${text}`])),
      { style },
    );
    expect({ ...reworded, ".tablewright.json": "" }).toEqual({ ...builtIn, ".tablewright.json": "" });
  });

  test("each slot lands in its place, and regenerates beside the user's edits", async () => {
    const cwd = shopFolder(
      inTemplates({
        "header.hbs": "// {{file}} for {{target}}\n",
        "imports.hbs": 'import { Audit, Field, Link, Unused } from "audit";\n',
        "class-decorators.hbs": "@Audit({{stringLiteral entity.table.name}})\n",
        "property-decorators.hbs":
          "{{#if property.nullable}}@Field({{stringLiteral property.type}}){{/if}}\n",
        "navigation-decorators.hbs": "@Link({{stringLiteral navigation.kind}})\n",
        "class-members.hbs": "columnCount(): number {\n  return {{entity.properties.length}};\n}\n",
      }),
    );
    const first = await run(cwd, { style });
    expect(first["seed.ts"]).toMatch(/^\/\/ seed\.ts for typeorm\n/);
    expect(first["seed.ts"]).toContain('import { Audit, Field, Link } from "audit";');
    expect(first["seed.ts"]).toContain('@Audit("seeds")\nexport class Seed');
    expect(first["seed.ts"]).toContain('  @Field("number | null")\n  daysToHarvest');
    expect(first["seed.ts"]).toContain('  @Link("many-to-one")\n  grower');
    expect(first["seed.ts"]).toMatch(/\n\n {2}columnCount\(\): number \{\n {4}return 5;\n {2}\}\n\}\n$/);
    expect(first["soil.ts"]).toContain('import { Audit, Link } from "audit";');
    expect(first["index.ts"]).toMatch(/^\/\/ index\.ts for typeorm\n/);

    writeFileSync(join(cwd, "out/soil.ts"), first["soil.ts"]!.replace(/\}\n$/, "\n  mine = 1;\n}\n"));
    alterShop(cwd, "ALTER TABLE soils ADD COLUMN colour TEXT");
    const soil = (await run(cwd, { style }))["soil.ts"];
    for (const part of ["mine = 1;", '@Field("string | null")\n  colour', "return 3;"])
      expect(soil).toContain(part);
    expect(soil).toMatch(/import \{[^}]*Field[^}]*\} from "audit"/);
  });
});

test("a whole file can use the printed code, the model, or both", async () => {
  const files = await generateWith({
    "entity.hbs":
      "export class {{entity.name}} {\n{{#each entity.properties}}\n  {{name}}?: {{runtimeType}};\n{{/each}}\n}\n",
    "mapping.hbs": "{{code}}\nexport const table = {{stringLiteral entity.table.name}};\n",
    "index.hbs": "{{code}}\nexport const count = {{model.entities.length}};\n",
  });
  expect(files["soil.ts"]).toBe("export class Soil {\n  id?: number;\n  name?: string;\n}\n");
  expect(files["soil.schema.ts"]).toMatch(/new EntitySchema[^]*export const table = "soils";\n$/);
  expect(files["index.ts"]).toMatch(/export const entities[^]*export const count = 4;\n$/);
});

test("new files are written per entity or per model, and a blank one is not", async () => {
  const files = await generateWith(
    {
      "_title.hbs": "{{upperCase name}} <{{kebabCase (plural name)}}>",
      "all.txt.hbs": "{{#each model.entities}}{{> _title}};{{/each}}",
      "sql/[name].sql.hbs": '{{#if (eq entity.name "Soil")}}{{shout entity.table.name}}{{/if}}\n',
    },
    { target: "none", helpers: { shout: (text: string) => `${text}!` } },
  );
  expect({ ...files, ".tablewright.json": "" }).toEqual({
    ".tablewright.json": "",
    "all.txt": "GROWER <growers>;GROWERLICENCE <grower-licences>;SEED <seeds>;SOIL <soils>;",
    "sql/Soil.sql": "soils!\n",
  });
});

test("an edited file of a template's own is a conflict once its content should change", async () => {
  const cwd = shopFolder(inTemplates({ "count.txt.hbs": "{{model.entities.length}}\n" }));
  await run(cwd, { target: "none" });
  alterShop(cwd, "CREATE TABLE pots (id INTEGER PRIMARY KEY)");
  expect((await run(cwd, { target: "none" }))["count.txt"]).toBe("5\n");
  writeFiles(cwd, { "out/count.txt": "mine\n" });
  alterShop(cwd, "DROP TABLE pots");
  await expect(run(cwd, { target: "none" })).rejects.toThrow(/conflict[^]*count\.txt/);
  expect(readFileSync(join(cwd, "out/count.txt"), "utf8")).toBe("mine\n");
});

test.each([
  [
    "{{camelCase 'order_line'}} {{pascalCase 'order_line'}} {{snakeCase 'OrderLine'}}",
    "orderLine OrderLine order_line",
  ],
  ["{{singular 'people'}} {{plural 'cactus'}} {{lowerCase 'AB'}}", "person cactuses ab"],
  [
    "{{stringLiteral 'a\\b'}} {{propertyKey '2fa'}} {{json model.enums.[0].values}}",
    '"a\\\\b" "2fa" ["spring","summer","autumn"]',
  ],
  [
    "{{jsDoc 'a */ b'}}{{jsDoc model.enums.[0].comment}} {{lineComment 'a\nb'}}",
    "/** a *\\/ b */ // a\n// b",
  ],
  ["{{markdown 'a_b | <i> *c*\nd'}}", "a_b \\| \\<i\\> \\*c\\* d"],
  ["{{and 1 (not model.baseClasses)}} {{or 0 (ne 1 1)}}", "true false"],
  [
    "{{join model.enums.[0].values '|'}} {{includes model.enums.[0].values 'summer'}}",
    "spring|summer|autumn true",
  ],
  ["{{model.entities.length}}{{model.enums.length}}", "41"],
])("helpers: %s", async (template, expected) => {
  const naming = { irregular: { cactus: "cactuses" } };
  expect((await generateWith({ "a.txt.hbs": template }, { target: "none", naming }))["a.txt"]).toBe(expected);
});

test.each([
  ["bad syntax", { "entity.hbs": "a\nb\n{{#if}\n" }, /entity\.hbs:3: Parse error/],
  [
    "a mismatched block",
    { "entity.hbs": "\n{{#if entity}}\n{{/each}}" },
    /entity\.hbs:2: if doesn't match each/,
  ],
  [
    "an unknown name",
    { "class-members.hbs": "\n\n\n{{entity.nmae}}" },
    /class-members\.hbs:4: "nmae" is not defined/,
  ],
  [
    "an unknown helper",
    { "_unused.hbs": "\n{{pascalCas 'a'}}", "header.hbs": "//\n" },
    /_unused\.hbs:2: .*Did you mean "pascalCase"/,
  ],
  ["a bad argument", { "header.hbs": "\n{{plural model}}" }, /header\.hbs:2: the helper plural failed/],
  [
    "a misspelt list",
    { "a.md.hbs": "\n{{#each model.entitys}}{{/each}}" },
    /a\.md\.hbs:2: "entitys".*mean "entities"/,
  ],
  ["a list that is absent", { "a.md.hbs": "\n{{#each entity}}{{/each}}" }, /a\.md\.hbs:2: #each/],
  [
    "a misspelt condition",
    { "property-decorators.hbs": "\n{{#if property.nulable}}@A(){{/if}}" },
    /property-decorators\.hbs:2: "nulable" is not defined here\. Did you mean "nullable"\?/,
  ],
  [
    "a misspelt argument deep in a chain",
    {
      "header.hbs":
        "{{#each model.entities as |e|}}{{#if e.readOnly}}\n{{else if (not e.tabel)}}{{/if}}{{/each}}",
    },
    /header\.hbs:2: "tabel" .*Did you mean "table"\?/,
  ],
  [
    "a misspelt name of the current object",
    { "a.md.hbs": "{{#each model.entities}}\n{{#unless readonly}}{{/unless}}{{/each}}" },
    /a\.md\.hbs:2: "readonly" .*Did you mean "readOnly"\?/,
  ],
  [
    "a field of another object",
    { "property-decorators.hbs": "{{#if property.comment}}{{/if}}" },
    /property-decorators\.hbs:1: "comment" .*Did you mean "column\.comment"\?/,
  ],
  [
    "a field of a plain value",
    { "property-decorators.hbs": "{{#if property.enum}}\n@In({{property.enum.valuesName}})\n{{/if}}" },
    /property-decorators\.hbs:2: "enum" is a plain value.*Did you mean "enumDefinition\.valuesName"\?/,
  ],
  [
    "a path through nothing",
    { "a.md.hbs": "{{file}}\n\n{{#if entity.table.comment}}{{/if}}" },
    /a\.md\.hbs:3: .*"table"/,
  ],
  ["a mistake in a partial", { "a.md.hbs": "{{> _b}}", "_b.hbs": "\n{{nope}}" }, /_b\.hbs:2: "nope"/],
  ["a missing partial", { "a.md.hbs": "\n{{> _b}}" }, /a\.md\.hbs:2: .*_b could not be found/],
  [
    "endless recursion",
    { "a.md.hbs": "{{> _b}}", "_b.hbs": "{{> _b}}{{> _b}}" },
    /_b\.hbs:1: .*more than 100 deep/,
  ],
  [
    "endless inline recursion",
    { "a.md.hbs": '{{#*inline "b"}}{{> b}}{{/inline}}{{> b}}' },
    /a\.md\.hbs:1: .*100 deep/,
  ],
  ["a misspelt template", { "entitiy.hbs": "{{code}}" }, /entitiy\.hbs is not one of the built-in/],
  [
    "a slot that is no TypeScript",
    { "class-members.hbs": "oops( {" },
    /grower\.ts[^]*parse|parse[^]*grower\.ts/,
  ],
  ["a new file that is no TypeScript", { "a.ts.hbs": "const = 1;" }, /a\.ts[^]*parse|parse[^]*a\.ts/],
  ["a file that the target writes too", { "index.ts.hbs": "export {};" }, /would share one path/],
  [
    "a template over the limit",
    { "header.hbs": "/".repeat(1024 * 1024 + 1) },
    /larger than the limit of 1 MiB/,
  ],
  [
    "a template in a code page",
    { "header.hbs": Buffer.from("// café\n", "latin1") },
    /header\.hbs is not valid UTF-8 \(line 1\)/,
  ],
  ["no template at all", { "readme.txt": "" }, /has no \.hbs file/],
])("%s is refused, and nothing is written", async (_, templates, message) => {
  const cwd = shopFolder(inTemplates(templates));
  await expect(run(cwd)).rejects.toMatchObject({
    name: "TablewrightError",
    message: expect.stringMatching(message),
  });
  expect(existsSync(join(cwd, "out"))).toBe(false);
});

test("a name that may be absent is no mistake", async () => {
  const files = await generateWith(
    {
      "_member.hbs": "{{#if column}}c{{else if bold}}N{{else}}n{{/if}}",
      "[name].txt.hbs": `{{#if entity.audited}}audited {{/if}}{{#if entity.table.comment}}?{{/if}}
{{#each entity.properties}}{{> _member}}{{#if enum}}({{enumDefinition.valuesName}}){{/if}}{{/each}}
{{#each entity.navigations as |one|}}
{{#if one.linkTable}}
{{> _member bold=true}}
{{else if @root.entity.name.length}}
{{> _member}}{{../entity.key.[0]}}
{{/if}}
{{/each}}`,
    },
    {
      target: "none",
      hooks: {
        model: (model) => ({
          ...model,
          entities: model.entities.map((one) => (one.name === "Seed" ? { ...one, audited: true } : one)),
        }),
      },
    },
  );
  expect(files["Seed.txt"]).toBe("audited \ncccc(seedSeasonValues)c\nnid\nN");
});

test("a template saved on Windows gives the same bytes as a clean one", async () => {
  const clean = "{{#if entity}}\n// é {{entity.name}}\n{{/if}}\n";
  const windows = `\ufeff${clean.replaceAll("\n", "\r\n")}`;
  const expected = await generateWith({ "header.hbs": clean });
  expect(expected["soil.ts"]).toMatch(/^\/\/ é Soil\n/);
  expect(await generateWith({ "header.hbs": windows })).toEqual(expected);
  expect(await generateWith({ "header.hbs": Buffer.from(windows, "utf16le") })).toEqual(expected);
});

test("eject copies the named templates, and never over an edited one", async () => {
  const cwd = shopFolder({ "mine/header.hbs": "// mine\n" });
  expect(await runCli(["eject", "entity", "index.hbs", "--out", "mine"], { cwd })).toMatchObject({
    status: 0,
  });
  expect(await runCli(["eject", "--out", "mine"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/header\.hbs exists already/),
  });
  expect((await runCli(["eject", "maping", "--out", "mine"], { cwd })).stderr).toContain(
    'Did you mean "mapping"?',
  );
  const files = readFiles(join(cwd, "mine"));
  expect(Object.keys(files)).toEqual(["entity.hbs", "header.hbs", "index.hbs"]);
  expect(files["header.hbs"]).toBe("// mine\n");
});

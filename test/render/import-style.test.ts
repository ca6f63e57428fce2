import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { projectImports } from "../../src/config/project-imports.js";
import { generate, type GenerateOptions } from "../../src/index.js";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { alterShop, shopFolder } from "../support/shop.js";

const esm = { "package.json": '{ "type": "module" }' };
const commonJs = { "package.json": "{}" };
const json = (compilerOptions: object, more?: object) => JSON.stringify({ compilerOptions, ...more });
const tsconfig = (options: object, more?: object) => ({ "tsconfig.json": json(options, more) });
const bundled = { moduleResolution: "Bundler", noEmit: true };
const commented = `// Café\r\n{ "compilerOptions": { "module": "esnext", "module": "CommonJS", /* ours */ }, }`;

test.each<[string, Record<string, string | Buffer>, string]>([
  ["no project", {}, ".js"],
  ["a package of ES modules", esm, ".js"],
  ["a CommonJS package", commonJs, ""],
  ["NestJS 10", { ...commonJs, ...tsconfig({ module: "commonjs" }) }, ""],
  ["NestJS 11", { ...commonJs, ...tsconfig({ module: "nodenext" }) }, ""],
  ["NodeNext ESM", { ...esm, ...tsconfig({ module: "NodeNext" }) }, ".js"],
  ["a bundler", { ...esm, ...tsconfig(bundled) }, ""],
  ["ESM that tsc emits", { ...esm, ...tsconfig({ moduleResolution: "bundler" }) }, ".js"],
  ["type stripping", { ...esm, ...tsconfig({ rewriteRelativeImportExtensions: true }) }, ".ts"],
  ["an empty tsconfig.json", { ...esm, "tsconfig.json": "" }, ".js"],
  ["comments and a byte-order mark", { ...esm, "tsconfig.json": `\ufeff${commented}` }, ""],
  ["UTF-16", { ...esm, "tsconfig.json": Buffer.from(`\ufeff${commented}`, "utf16le") }, ""],
  ["Windows-1252", { ...esm, "tsconfig.json": Buffer.from(commented, "latin1") }, ""],
  ["the nearest package.json", { ...esm, "src/package.json": "{}" }, ""],
  [
    "a chain of bases, of which the last wins",
    {
      ...esm,
      ...tsconfig({}, { extends: ["./config/first.json", "./config/second"] }),
      "config/first.json": json({ allowImportingTsExtensions: true, noEmit: true }),
      "config/second.json": json({ allowImportingTsExtensions: false }, { extends: "@shop/tsconfig" }),
      "node_modules/@shop/tsconfig/tsconfig.json": json({ moduleResolution: "bundler" }),
    },
    "",
  ],
  [
    "the referenced project that has the folder",
    {
      ...esm,
      ...tsconfig({}, { files: [], references: [{ path: "./tools" }, { path: "./tsconfig.app.json" }] }),
      "tools/tsconfig.json": json({ allowImportingTsExtensions: true }),
      "tsconfig.app.json": json(bundled, { include: ["src/**/*.ts"] }),
    },
    "",
  ],
])("the ending of imports follows %s", (_, files, extension) => {
  expect(projectImports(join(scratchFolder(files), "src/entities"))).toEqual({ extension, problems: [] });
});

const run = (cwd: string, options?: GenerateOptions) => generate({ cwd, source: "shop.db", ...options });
const filesOf = (cwd: string) => readFiles(join(cwd, "src/entities"));

function endingsIn(cwd: string) {
  const code = Object.values(filesOf(cwd)).join("\n");
  const specifiers = Array.from(code.matchAll(/(?:from |import ?\(?)"(\.[^"]+)"/g), ([, one]) => one!);
  return [...new Set(specifiers.map((one) => /\.[jt]s$/.exec(one)?.[0] ?? ""))];
}

test.each([
  ['{ "extends": "@shop/absent" }', 'extends "@shop/absent", which was not found'],
  ['{ "extends": "./tsconfig.json" }', "which extends it in turn"],
  ['{\n"compilerOptions" {} }', "tsconfig.json:2:19: not valid JSON"],
])("a tsconfig.json that cannot be read gives a warning (%#)", async (text, problem) => {
  const { warnings } = await run(shopFolder({ ...esm, "tsconfig.json": text }));
  expect(warnings.find(({ code }) => code === "import-style-assumed")?.message).toContain(problem);
});

test.each(["typeorm", "mikro-orm", "sequelize"] as const)(
  "every file of %s has the project's ending, with its support files",
  async (target) => {
    const cwd = shopFolder(commonJs);
    await run(cwd, { target, safeguards: "all" });
    expect(Object.keys(filesOf(cwd)).some((path) => path.startsWith("support/"))).toBe(true);
    expect(endingsIn(cwd)).toEqual([""]);
  },
);

test("a folder keeps its ending when the project changes, and when it loses its manifest", async () => {
  for (const [first, second, ending] of [[esm, commonJs, ".js"] as const, [commonJs, esm, ""] as const]) {
    const cwd = shopFolder(first);
    await run(cwd);
    writeFiles(cwd, second);
    expect((await run(cwd)).changed).toBe(false);
    rmSync(join(cwd, "src/entities/.tablewright.json"));
    await run(cwd);
    expect(endingsIn(cwd)).toEqual([ending]);
  }
});

test("a folder of edition 2 has .js, and keeps it in edition 3", async () => {
  const cwd = shopFolder(commonJs);
  await run(cwd, { edition: 2 });
  await run(cwd, { edition: 3 });
  expect(endingsIn(cwd)).toEqual([".js"]);
});

test.each([
  [".js", ""],
  ["", ".ts"],
  [".ts", ".js"],
] as const)("a change from '%s' to '%s' keeps edits, as the schema changes too", async (from, to) => {
  const cwd = shopFolder({
    "templates/[stem].stub.ts.once.hbs": 'export * from "{{root}}/{{entity.fileName}}{{importExtension}}";\n',
    "templates/all.ts.hbs": 'export * from "./index{{importExtension}}";\n',
  });
  const out = join(cwd, "src/entities");
  await run(cwd, { importExtension: from, templates: "templates" });
  const before = filesOf(cwd);
  writeFiles(out, {
    "grower.ts": before["grower.ts"]!.replace(/}\n$/, "  greet() {}\n}\n"),
    "crops/soil.ts": before["soil.ts"]!.replaceAll('"./', '"../'),
    ...Object.fromEntries(
      ["index.ts", "all.ts", "data-source.ts"].map((path) => [path, `${before[path]}// Ours.\n`]),
    ),
  });
  rmSync(join(out, "soil.ts"));
  alterShop(cwd, "CREATE TABLE farms (id INTEGER PRIMARY KEY, grower_id INTEGER REFERENCES growers)");

  const { changes } = await run(cwd, { importExtension: to });
  expect(changes).toContain(`~ importExtension: "${from}" -> "${to}"`);
  expect(endingsIn(cwd)).toEqual([to]);
  const after = filesOf(cwd);
  expect(after["grower.ts"]).toContain("greet() {}");
  expect(after["grower.ts"]).toContain(`import type { Farm } from "./farm${to}";`);
  expect(after["seed.ts"]).toContain(`from "./crops/soil${to}";`);
  for (const path of ["index.ts", "all.ts", "data-source.ts"]) expect(after[path]).toContain("// Ours.");
  expect((await run(cwd)).changed).toBe(false);
});

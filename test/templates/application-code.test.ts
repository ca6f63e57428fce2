import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { generate, type Config } from "../../src/index.js";
import { start } from "../support/cli.js";
import { isFullRun } from "../support/full-run.js";
import { fromRoot } from "../support/paths.js";
import { readFiles, writeFiles } from "../support/scratch.js";
import { alterShop, shopFolder } from "../support/shop.js";
import { typeErrors, userProject } from "../support/user-project.js";

function project(files: Record<string, string>) {
  const cwd = userProject({ "tsconfig.json": readFileSync(fromRoot("examples/tsconfig.json")), ...files });
  const source = join(shopFolder(), "shop.db");
  async function run(config: Config = {}) {
    await generate({ cwd, source, out: "out", templates: "templates", ...config });
    return readFiles(join(cwd, "out"));
  }
  return { cwd, source, run };
}

/** Runs the script as ESM with decorator metadata, as a NestJS project is built. */
async function output(cwd: string, script: string) {
  const compilerOptions = {
    module: ts.ModuleKind.ESNext,
    target: ts.ScriptTarget.ES2022,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    useDefineForClassFields: false,
  };
  for (const [path, text] of Object.entries({ ...readFiles(join(cwd, "out")), "main.ts": script })) {
    if (!path.endsWith(".ts")) continue;
    const { outputText } = ts.transpileModule(text, { compilerOptions });
    writeFiles(cwd, { [`built/${path.replace(/ts$/, "js")}`]: outputText });
  }
  const { stdout, stderr } = await start(process.execPath, ["built/main.js"], { cwd }).finished;
  return stdout + stderr;
}

const naming = {
  "templates/navigation-decorators.hbs": "@Field(() => {{navigation.target}})\n",
  "templates/imports.hbs": 'import { Field } from "{{root}}/field.js";\n',
  "out/field.ts": `export const targets: (() => { name: string })[] = [];
export const Field = (target: () => { name: string }): PropertyDecorator => () => void targets.push(target);`,
};

const choices: Config[] = [
  { target: "typeorm" },
  { target: "typeorm", style: "decorators" },
  { target: "mikro-orm" },
  { target: "sequelize" },
];

test.each(choices.slice(0, isFullRun ? undefined : 1))(
  "a decorator names its target in %j",
  async (choice) => {
    const { cwd, run } = project(naming);
    await run(choice);
    expect(await typeErrors(cwd)).toBe("");
    const script = `import "./grower.js"; import { targets } from "./field.js";
    console.log([...new Set(targets.map((target) => target().name))].sort().join());`;
    expect(await output(cwd, script)).toBe("Grower,GrowerLicence,Seed,Soil\n");
  },
);

test("the manual's Swagger recipe tells a list from one object", async () => {
  const manual = readFileSync(fromRoot("docs/templates.md"), "utf8");
  const recipe = /```text\n([^`]*@ApiPropertyOptional[^`]*)```/.exec(manual)![1]!;
  const files = await project({ "templates/navigation-decorators.hbs": recipe }).run();
  expect(files["grower.ts"]).toContain("({ type: () => [Seed] })");
  expect(files["grower.ts"]).toContain("({ type: () => GrowerLicence, nullable: true })");
  expect(files["seed.ts"]).toContain("({ type: () => Grower, nullable: false })");
});

test("a template may import the targets itself, also in a folder that was generated without it", async () => {
  const expected = await project(naming).run();
  const own = '{{#each model.entities}}import { {{name}} } from "./{{fileName}}.js";\n{{/each}}';
  const importing = { ...naming, "templates/imports.hbs": naming["templates/imports.hbs"] + own };
  const { cwd, run } = project(importing);
  const plain = await run({ templates: undefined });
  writeFiles(cwd, { "out/seed.ts": plain["seed.ts"]!.replace(/\}\n$/, "\n  mine = 1;\n}\n") });
  const files = await run();
  expect(files["grower.ts"]).toBe(expected["grower.ts"]);
  expect(files["seed.ts"]).toMatch(/import \{ Grower \}[^]*Related<Grower>[^]*mine = 1/);
  expect(await typeErrors(cwd)).toBe("");
});

test("the base-class slot makes active records of TypeORM's entities", async () => {
  const { cwd, source, run } = project({
    "templates/base-class.hbs": "BaseEntity\n",
    "templates/imports.hbs": 'import { BaseEntity } from "typeorm";\n',
  });
  const inheritance = [
    { strategy: "table-per-concrete-class", name: "Named", tables: ["seeds", "soils"] },
  ] as const;
  const files = await run({ inheritance });
  expect(files["grower.ts"]).toContain("class Grower extends BaseEntity {");
  expect(files["named.ts"]).toContain("class Named extends BaseEntity {");
  expect(files["soil.ts"]).toContain("class Soil extends Named {");
  if (!isFullRun) return;
  expect(await typeErrors(cwd)).toBe("");
  const script = `import { DataSource } from "typeorm"; import { entities, Soil } from "./index.js";
    await new DataSource({ type: "better-sqlite3", database: ${JSON.stringify(source)}, entities }).initialize();
    console.log((await Soil.findOneByOrFail({ name: "clay" })).hasId());`;
  expect(await output(cwd, script)).toBe("true\n");
});

test("a base class for Sequelize takes over the type arguments of Model", async () => {
  const { run } = project({
    "templates/base-class.hbs": "AppModel",
    "templates/imports.hbs": 'import { AppModel } from "../app-model.js";',
  });
  const soil = (await run({ target: "sequelize" }))["soil.ts"];
  expect(soil).toContain("extends AppModel<InferAttributes<Soil>, InferCreationAttributes<Soil>>");
  expect(soil).not.toMatch(/\bModel\b/);
});

test("a file that is written once is the user's from then on, and is named without the suffix", async () => {
  const cwd = shopFolder({
    "templates/services/[stem].service.ts.once.hbs":
      '// {{entity.fileStem}} has {{entity.properties.length}}\nexport * from "{{root}}/{{entity.fileName}}.js";\n',
  });
  async function run() {
    await generate({
      cwd,
      source: "shop.db",
      out: "out",
      templates: "templates",
      naming: { fileSuffix: ".entity" },
    });
    return readFiles(join(cwd, "out/services"));
  }
  const first = await run();
  expect(first["soil.service.ts"]).toBe('// soil has 2\nexport * from "../soil.entity.js";\n');
  writeFiles(cwd, { "out/services/seed.service.ts": "mine" });
  alterShop(
    cwd,
    "ALTER TABLE soils ADD colour TEXT; ALTER TABLE seeds ADD size INT; DROP TABLE grower_licences; CREATE TABLE pots (id INTEGER PRIMARY KEY)",
  );
  expect(await run()).toEqual({
    ...first,
    "seed.service.ts": "mine",
    "pot.service.ts": expect.stringContaining("// pot has 1"),
  });
});

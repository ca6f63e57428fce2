import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import type { Config } from "../../src/index.js";
import type { Adapter } from "../conformance/adapter.js";
import { configure, generateProject } from "../conformance/project.js";
import { start } from "../support/cli.js";
import { runCompiler } from "../support/compiler.js";
import { readFiles, writeFiles } from "../support/scratch.js";

/** An ORM's command line, and the files that its manual has a user write for it. */
interface Commands {
  /** Within `node_modules`. */
  program: string;
  files: Record<string, string>;
  create: string[];
  /** What `create` prints when it writes nothing. */
  noChanges: RegExp;
  apply: string[];
}

const commandsOf: Record<string, Commands> = {
  typeorm: {
    program: "typeorm/cli.js",
    files: {
      "src/cli.ts": `import { dataSource } from "./data-source.js";
        export default dataSource.setOptions({ migrations: ["dist/migrations/*.js"] });`,
      "src/migrations/1000000000000-first.ts": `export class First1000000000000 { async up() {} async down() {} }`,
    },
    create: ["migration:generate", "src/migrations/next", "--dataSource", "dist/cli.js"],
    noChanges: /No changes in database schema/,
    apply: ["migration:run", "--dataSource", "dist/cli.js"],
  },
  "mikro-orm": {
    program: "@mikro-orm/cli/cli.js",
    files: {
      // Its own `migrations` replace those of ormOptions.
      "src/cli.ts": `import { Migrator } from "@mikro-orm/migrations";
        import config from "./data-source.js";
        export default { ...config, extensions: [Migrator], migrations: { path: "src/migrations" } };`,
      "src/migrations/Migration20000101000000.ts": `import { Migration } from "@mikro-orm/migrations";
        export class Migration20000101000000 extends Migration { async up() { this.addSql("select 1"); } }`,
    },
    create: ["migration:create", "--config", "dist/cli.js"],
    noChanges: /No changes required/,
    apply: ["migration:up", "--config", "dist/cli.js"],
  },
};

/** Loading the ORM is most of what a command costs. */
const compileCache = () => join(process.env.TABLEWRIGHT_TEST_SCRATCH!, "compile-cache");

/** A generated project in which one migration, which does nothing, is waiting to be applied. */
export async function projectWithMigrations(adapter: Adapter, url: string, config: Config = {}) {
  const project = await generateProject(adapter, "schema", url, config);
  const { folder } = project;
  const commands = commandsOf[adapter.target.name]!;
  configure(project, { moduleSystem: "esm" });
  const manifest = { type: "module", devDependencies: { "@mikro-orm/cli": "*" } };
  writeFiles(folder, { ...commands.files, "package.json": JSON.stringify(manifest) });
  const migrations = () =>
    Object.entries(readFiles(join(folder, "src/migrations"))).filter(([name]) => name.endsWith(".ts"));

  const env = { DATABASE_URL: url, NODE_COMPILE_CACHE: compileCache() };
  let built = "";
  async function run(...args: string[]) {
    const sources = JSON.stringify(readFiles(join(folder, "src")));
    if (sources !== built) expect(await runCompiler(folder, "--noCheck")).toMatchObject({ status: 0 });
    built = sources;
    const program = join(folder, "node_modules", commands.program);
    const options = { cwd: folder, env };
    const { status, stdout, stderr } = await start(
      adapter.node ?? process.execPath,
      [program, ...args],
      options,
    ).finished;
    return { status, output: stdout + stderr };
  }

  /** The text of the `up` that the command writes, or the empty string. */
  async function create() {
    const before = new Set(migrations().map(([name]) => name));
    const { output } = await run(...commands.create);
    const [, text] = migrations().find(([name]) => !before.has(name)) ?? [];
    if (text === undefined) expect(output).toMatch(commands.noChanges);
    return text?.split(/\bdown\(/)[0] ?? "";
  }

  async function apply() {
    const { status, output } = await run(...commands.apply);
    expect(status, output).toBe(0);
  }

  return {
    ...project,
    env,
    run,
    create,
    apply,
    /** Creates and applies, twice. Returns what was written. */
    async migrateTwice() {
      const first = await create();
      await apply();
      const second = await create();
      if (second) await apply();
      return first + second;
    },
    edit(file: string, from: string | RegExp, to: string) {
      const text = readFileSync(join(folder, "src", file), "utf8");
      expect(text).toMatch(from);
      writeFiles(folder, { [`src/${file}`]: text.replace(from, to) });
    },
  };
}

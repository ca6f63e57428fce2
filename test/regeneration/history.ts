import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, posix } from "node:path";
import Database from "better-sqlite3";
import { format } from "prettier";
import { expect } from "vitest";
import { TablewrightError, type Config, type GenerateOptions, type GenerateResult } from "../../src/index.js";
import type { Entity } from "../../src/model/entity.js";
import { importedFiles } from "../../src/sync/imported-files.js";
import { scratchFolder, writeFiles } from "../support/scratch.js";
import { flavours, folderOf, type Flavour } from "./folder.js";
import { manifest } from "./project.js";
import { ownClass, ownColumn, ownRelation, renameClass, renameInEditor, sortKeys } from "./user-edits.js";

const script = `
  CREATE TABLE customer (id integer PRIMARY KEY, name varchar(50) NOT NULL, prefs json, email text);
  CREATE TABLE invoice (id integer PRIMARY KEY, customer_id integer NOT NULL REFERENCES customer (id), total integer NOT NULL, memo text);
  CREATE TABLE label (id integer PRIMARY KEY, title text);
  CREATE TABLE invoice_label (
    invoice_id integer NOT NULL REFERENCES invoice (id), label_id integer NOT NULL REFERENCES label (id), PRIMARY KEY (invoice_id, label_id));`;

export function gitIn(cwd: string) {
  const settings = [
    "user.name=Test",
    "user.email=test@example.com",
    "commit.gpgsign=false",
    "core.autocrlf=false",
  ];
  const place = [`--git-dir=${scratchFolder()}`, "--work-tree=."];
  const git = (...args: string[]) =>
    execFileSync("git", [...place, ...settings.flatMap((setting) => ["-c", setting]), ...args], {
      cwd,
      encoding: "utf8",
      stdio: "pipe",
    });
  git("init", "--quiet", "--initial-branch=main");
  return Object.assign(git, {
    commit() {
      git("add", "--all");
      git("commit", "--quiet", "--allow-empty", "--message=Change");
    },
    /** The paths that conflict. */
    merge(branch: string) {
      try {
        git("merge", "--quiet", "--no-edit", "--strategy-option=no-renames", branch);
        return [];
      } catch (error) {
        const paths = git("diff", "--name-only", "--diff-filter=U").trim();
        if (paths === "") throw error;
        return paths.split("\n");
      }
    },
  });
}

const namesIn = ({ model }: GenerateResult) =>
  model.entities.map(({ name, properties, navigations }) => [
    name,
    ...[...properties, ...navigations].map((one) => one.name),
  ]);

/** A team's work on one folder. Every edit has a mark, by which it is looked for afterwards. */
export async function startHistory(first: Flavour, choose: (count: number) => number) {
  const folder = await folderOf(first, script);
  const git = gitIn(folder.out);
  const databaseFile = folder.database.url.replace(/^sqlite:/, "");
  const exec = (sql: string) => folder.database.exec(sql);
  const marks = new Set<string>();
  let flavour = first;
  let config: Config = {};
  let result: GenerateResult = await folder.run();
  let count = 0;

  const pick = <Item>(items: readonly Item[]) => items[choose(items.length)];
  const fresh = (stem: string) => `${stem}${count++}x`;
  function mark(stem = "mine") {
    const name = fresh(stem);
    marks.add(name);
    return name;
  }
  /** Where the manifest says that an entity's class and mapping are. */
  function pathsOf(name: string) {
    const records = Object.entries<{ entity?: string; kept?: true }>(JSON.parse(folder.read(manifest)).files);
    const paths = records.filter(([, { entity, kept }]) => entity === name && !kept).map(([path]) => path);
    return paths.sort((a, b) => Number(a.includes(".schema")) - Number(b.includes(".schema")));
  }
  const fileOf = ({ name }: Entity) => pathsOf(name)[0]!.slice(0, -3);
  const editor = {
    ...folder,
    mappingOf(file: string) {
      const owner = result.model.entities.find((one) => fileOf(one) === file);
      return owner ? pathsOf(owner.name).at(-1)! : `${file}${flavour.style === "schema" ? ".schema" : ""}.ts`;
    },
  };
  const anyEntity = () => pick(result.model.entities)!;
  const plainColumn = (entity: Entity) =>
    pick(entity.properties.filter(({ primary, joined }) => !primary && !joined));
  const isConfigured = (entity: Entity) => config.tables?.[entity.tableId] !== undefined;

  /** Generates, and does what a conflict says: states the rename, or else forces. */
  async function run(options?: GenerateOptions, isDrop = false): Promise<void> {
    const before = folder.files();
    const outcome = await folder.run({ ...config, ...options }).catch((error) => error);
    if (!(outcome instanceof Error)) return void (result = outcome);
    if (!(outcome instanceof TablewrightError) || !outcome.message.includes("conflicts")) throw outcome;
    expect(folder.files()).toEqual(before);
    const stated = /`renames: (.*?)`/.exec(outcome.message)?.[1];
    if (stated && !isDrop) {
      expect(options?.renames, outcome.message).toBeUndefined();
      return run({ ...options, renames: JSON.parse(stated) });
    }
    expect(isDrop || options?.target, outcome.message).toBeTruthy();
    for (const name of marks) if (outcome.message.includes(name)) marks.delete(name);
    result = await folder.run({ ...config, ...options, force: true });
    for (const { backup } of result.files) if (backup) rmSync(join(folder.out, backup));
  }

  async function onBranch(sql: string) {
    await exec(sql);
    await run();
    git.commit();
  }

  /** Generates from a copy of the database that lacks something, and then from the database again. */
  async function visitBranch(sql: string, branchConfig = config) {
    const code = () => Object.entries(folder.files()).filter(([path]) => /^(?!support\/).*\.ts$/.test(path));
    const [paths, names] = [code().map(([path]) => path), namesIn(result)];
    const copy = join(scratchFolder({ "copy.db": readFileSync(databaseFile) }), "copy.db");
    const database = new Database(copy);
    database.exec(`PRAGMA foreign_keys = OFF; ${sql}`).close();
    const { files } = await folder.run({ ...branchConfig, source: copy, force: true });
    for (const { backup } of files) if (backup) rmSync(join(folder.out, backup));
    await run();
    expect([code().map(([path]) => path), namesIn(result)]).toEqual([paths, names]);
  }

  const steps: Record<string, () => Promise<void>> = {
    async columnGoesAndReturns() {
      const entity = anyEntity();
      const property = plainColumn(entity);
      if (!property) return;
      const name = mark();
      marks.delete(property.name);
      renameInEditor(editor, fileOf(entity), property.name, name);
      folder.edit(`${fileOf(entity)}.ts`, [
        new RegExp(`^ +(declare )?${name}\\b`, "m"),
        `  // ${mark()}\n$&`,
      ]);
      await run();
      const indexes = entity.table.indexes.map((index) => `DROP INDEX ${index.name};`).join("");
      await visitBranch(`${indexes} ALTER TABLE ${entity.tableId} DROP ${property.column.name}`);
    },
    tableGoesAndReturns() {
      const { tableId } = anyEntity();
      const tables = Object.fromEntries(Object.entries(config.tables ?? {}).filter(([id]) => id !== tableId));
      return visitBranch(`DROP TABLE ${tableId}`, { ...config, tables });
    },
    async lookalikeColumn() {
      const [entity, old, next] = [anyEntity(), fresh("old"), fresh("next")];
      const alter = `ALTER TABLE ${entity.tableId}`;
      await exec(`${alter} ADD ${old} text; ${alter} ADD ${fresh("last")} text`);
      await run();
      const path = `${fileOf(entity)}.ts`;
      const use = `\n  ${fresh("use")}() {\n    return this.${old};\n  }\n`;
      folder.edit(path, [/}\s*$/, `${use}}\n`]);
      // To the catalog, this is a drop and an add in its place.
      await exec(`${alter} RENAME ${old} TO ${next}`);
      expect(await folder.refused(config)).toContain(`"${old}": "${next}"`);
      await run({}, true);
      folder.edit(path, [use, ""]);
    },
    async kinDecorator() {
      if (flavour.style !== "decorators") return;
      const [entity, column, alias] = [anyEntity(), fresh("kin"), mark("Kin")];
      const add = `ALTER TABLE ${entity.tableId} ADD ${column} text`;
      await exec(add);
      await run();
      const path = `${fileOf(entity)}.ts`;
      const kin = flavour.target === "typeorm" ? "UpdateDateColumn" : "Enum";
      folder.edit(
        path,
        [new RegExp(`@\\w+(?=\\(.*\\n +${column}\\b)`), `@${alias}`],
        [/^import \{(?=[^}]*\bEntity\b)/m, `$& ${kin} as ${alias},`],
      );
      await exec(`ALTER TABLE ${entity.tableId} DROP ${column}; ${add} DEFAULT 'kin'`);
      await run();
      expect(folder.read(path)).toMatch(new RegExp(`\\n\\n +@${alias}\\(.*"kin".*\\n +${column}\\b`));
    },
    async formatters() {
      const table = fresh("brief");
      await exec(`CREATE TABLE ${table} (id integer PRIMARY KEY, title varchar(9) NOT NULL DEFAULT '')`);
      const paths = Object.keys(folder.files());
      await run();
      const style = { parser: "typescript", printWidth: pick([30, 80])!, singleQuote: true };
      for (const [path, text] of Object.entries(folder.files()))
        if (path.includes(table)) writeFiles(folder.out, { [path]: await format(sortKeys(text), style) });
      await exec(`DROP TABLE ${table}`);
      await run();
      expect(Object.keys(folder.files())).toEqual(paths);
    },
    async crlf() {
      const convert = (lineEnd: string) => {
        for (const [path, text] of Object.entries(folder.files()))
          writeFiles(folder.out, { [path]: text.replace(/\r?\n/g, lineEnd) });
      };
      convert("\r\n");
      await exec(
        `CREATE TABLE ${fresh("windows")} (id integer PRIMARY KEY, to_id integer REFERENCES ${anyEntity().tableId} (id))`,
      );
      await run();
      expect(Object.values(folder.files()).filter((text) => /(?<!\r)\n/.test(text))).toEqual([]);
      convert("\n");
    },
    method() {
      folder.edit(`${fileOf(anyEntity())}.ts`, [/}\s*$/, `\n  ${mark()}() {\n    return 1;\n  }\n}\n`]);
      return run();
    },
    option() {
      const path = editor.mappingOf(fileOf(anyEntity()));
      const options = /\{(?= type: ("text"|DataTypes\.TEXT)(?![^}]*comment:))/;
      if (options.test(folder.read(path))) folder.edit(path, [options, `{ comment: "${mark()}",`]);
      return run();
    },
    async ownColumn() {
      const [entity, column] = [anyEntity(), fresh("own_column")];
      ownColumn(editor, flavour, fileOf(entity), mark(), column);
      await exec(`ALTER TABLE ${entity.tableId} ADD ${column} text NOT NULL DEFAULT ''`);
      await run();
    },
    async ownRelation() {
      const [from, to, column] = [anyEntity(), anyEntity(), `${fresh("key")}_id`];
      ownRelation(
        editor,
        flavour,
        { ...from, file: fileOf(from) },
        { ...to, file: fileOf(to) },
        mark(),
        column,
      );
      await exec(`ALTER TABLE ${from.tableId} ADD ${column} integer REFERENCES ${to.tableId} (id)`);
      await run();
    },
    async ownClass() {
      const table = fresh("extra");
      ownClass(editor, flavour, mark("Mine"), fresh("own/file"), table, mark());
      await exec(
        `CREATE TABLE ${table} (id integer PRIMARY KEY, code text, other_id integer REFERENCES ${anyEntity().tableId} (id))`,
      );
      await run();
    },
    renameMember() {
      const entity = anyEntity();
      const { name } = pick([...entity.properties, ...entity.navigations])!;
      marks.delete(name);
      renameInEditor(editor, fileOf(entity), name, mark());
      return run();
    },
    async renameClass() {
      const entity = anyEntity();
      if (isConfigured(entity)) return;
      marks.delete(entity.name);
      renameClass(editor, entity.name, mark("Mine"));
      await run();
    },
    moveFile() {
      const path = pick(pathsOf(anyEntity().name))!;
      folder.move(path, `${fresh("part")}/${posix.basename(path)}`);
      return run();
    },
    async index() {
      const entity = anyEntity();
      await exec(
        `CREATE INDEX ${fresh("ix")} ON ${entity.tableId} (${pick(entity.properties)!.column.name}, id)`,
      );
      await run();
    },
    async dropColumn() {
      const entity = anyEntity();
      const property = plainColumn(entity);
      if (!property) return;
      for (const { name } of entity.table.indexes) await exec(`DROP INDEX ${name}`);
      await exec(`ALTER TABLE ${entity.tableId} DROP ${property.column.name}`);
      marks.delete(property.name);
      await run({}, true);
    },
    async ownTypeThenNotNull() {
      const [entity, column] = [anyEntity(), fresh("data")];
      const add = `ALTER TABLE ${entity.tableId} ADD ${column} json`;
      await exec(add);
      await run();
      folder.edit(`${fileOf(entity)}.ts`, [
        new RegExp(`(${column}[!?]?: )[^;]+`),
        `$1{ ${mark()}?: 1 } | null`,
      ]);
      await exec(`ALTER TABLE ${entity.tableId} DROP ${column}; ${add} NOT NULL DEFAULT '{}'`);
      await run();
    },
    async renameTable() {
      const entity = anyEntity();
      if (isConfigured(entity)) return;
      await exec(`ALTER TABLE ${entity.tableId} RENAME TO ${fresh("table")}`);
      await run();
    },
    async renameColumn() {
      const entity = anyEntity();
      const property = pick(entity.properties.filter(({ primary }) => !primary));
      if (property)
        await exec(`ALTER TABLE ${entity.tableId} RENAME ${property.column.name} TO ${fresh("column")}`);
      await run();
    },
    configureName() {
      const entity = anyEntity();
      marks.delete(entity.name);
      config = { ...config, tables: { ...config.tables, [entity.tableId]: { name: fresh("Named") } } };
      return run();
    },
    configureSuffix() {
      config = { ...config, naming: config.naming ? undefined : { fileSuffix: ".entity" } };
      return run();
    },
    async convert() {
      flavour = pick(flavours)!;
      await run(flavour);
      for (const { path, outcome } of result.files)
        if (outcome === "kept" || path === "data-source.ts") rmSync(join(folder.out, path));
      await run();
    },
    async gitMerge() {
      const change = () =>
        pick([
          `CREATE TABLE ${fresh(pick(["a", "m", "z"])!)} (id integer PRIMARY KEY)`,
          `ALTER TABLE ${anyEntity().tableId} ADD ${fresh("added")} text`,
        ])!;
      const [theirs, ours, branch] = [change(), change(), fresh("branch")];
      git.commit();
      git("switch", "--quiet", "--create", branch);
      await onBranch(theirs);
      git("switch", "--quiet", "main");
      await exec(theirs.replace(/^CREATE (TABLE \w+).*/, "DROP $1").replace(/ADD (\w+).*/, "DROP $1"));
      await onBranch(ours);
      for (const path of git.merge(branch)) git("checkout", pick(["--ours", "--theirs"])!, "--", path);
      git.commit();
      await exec(theirs);
      await run();
      if (result.warnings.some(({ message }) => message.includes("--adopt"))) await run({ adopt: true });
    },
  };

  /** The text of all that `index.ts` imports, near or far. */
  function liveCode() {
    const paths = new Set(["index.ts"]);
    for (const path of paths)
      for (const name of importedFiles(path, folder.read(path)))
        if (existsSync(join(folder.out, `${name}.ts`))) paths.add(`${name}.ts`);
    const files = folder.files();
    return [...paths].map((path) => files[path]).join("\n");
  }

  return {
    folder,
    steps,
    marks,
    databaseFile,
    liveCode,
    state: () => ({ flavour, result }),
    isSettled: async () => !(await folder.run({ ...config, dryRun: true })).changed,
  };
}

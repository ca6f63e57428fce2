import { format } from "prettier";
import { describe, expect, test } from "vitest";
import { writeFiles } from "../support/scratch.js";
import { replaced, type Replacement } from "../sync/samples.js";
import { addMethod, addNickname, emptyProject, generatedProject, styles, totalToText } from "./project.js";

describe.each(styles)("in the %s style", (style) => {
  const mappingOf = (name: string) => (style === "schema" ? `${name}.schema.ts` : `${name}.ts`);

  test("additions, edits and deletions stay, with no change and through one", async () => {
    const project = await generatedProject({ style });
    project.edit(
      "customer.ts",
      addMethod,
      [/^/, 'import { Length, type Named } from "../mine.js";\n'],
      ["class Customer ", "class Customer implements Named "],
      ["  name!: string;", "  // shown first\n  @Length(50)\n  name!: Uppercase<string>;\n  visits = 0;"],
      [/(\n.*@Column.*\n)?.*email!.*\n/, ""],
    );
    project.edit(mappingOf("customer"), ["length: 50", "length: 50, select: false"]);
    const [before, stamps] = [project.files(), project.stamps()];
    await project.generate();
    expect(project.stamps()).toEqual(stamps);

    await project.database.exec(addNickname);
    const { stdout } = await project.generate();
    expect(stdout.match(/^[-+~] .*/gm)).toEqual(["+ Customer.nickname"]);
    expect(stdout).toContain("kept Customer.greet\n");
    expect(project.read("customer.ts")).toContain("nickname!: string | null;");
    for (const path of ["customer.ts", mappingOf("customer")]) {
      expect(replaced(project.read(path), [/(\n.*@Column.*\n)?.*nickname.*\n/, ""])).toBe(before[path]);
    }
  });

  test("formatting is no edit, and new code follows it", async () => {
    const project = await generatedProject({ style });
    const options = {
      parser: "typescript",
      useTabs: true,
      singleQuote: true,
      semi: false,
      endOfLine: "crlf",
    } as const;
    const formatted = async (text: string) => `\uFEFF${await format(text, { ...options, printWidth: 120 })}`;
    for (const [path, text] of Object.entries(project.files())) {
      writeFiles(project.out, {
        [path]: path.endsWith(".ts") ? await formatted(text) : text.replaceAll("\n", "\r\n"),
      });
    }
    await project.generate("--check");
    await project.database.exec(`${addNickname}; ${totalToText}; DROP TABLE note`);
    await project.generate();
    expect(project.read("note.ts")).toBeUndefined();
    expect(project.read("invoice.ts")).toContain("\r\n\ttotal!: string\r\n");
    expect(project.read(mappingOf("customer"))).toMatch(/\t.*'text'.*\r\n/);
    for (const path of ["customer.ts", mappingOf("customer"), "index.ts"]) {
      expect(project.read(path)).toBe(await formatted(project.read(path).slice(1)));
    }
  });

  test("a changed column is updated under the user's decorator, and a dropped table goes unless edited", async () => {
    const project = await generatedProject({ style });
    project.edit("invoice.ts", ["  total!", "  @Min(0)\n  total!"]);
    const note = project.edit("note.ts", addMethod);
    await project.database.exec(`${totalToText}; DROP TABLE note`);
    const { stdout } = await project.generate();
    expect(stdout.match(/^[-+~] [A-Z].*/gm)).toEqual(["~ Invoice.total: number -> string", "- Note"]);
    expect(stdout).toContain("kept note.ts: no longer generated");
    expect(project.read("invoice.ts")).toContain("  @Min(0)\n  total!: string;");
    expect(project.read("note.ts")).toBe(note);
    expect(project.read("note.schema.ts")).toBeUndefined();
    await project.generate("--check");
  });

  test("a conflict shows both versions and writes nothing, until --force", async () => {
    const project = await generatedProject({ style });
    const invoice = project.edit("invoice.ts", ["total!: number", "total!: Money"], addMethod);
    const broken: Replacement = ["class Note {", "class Note {{"];
    const note = project.edit("note.ts", broken);
    await project.database.exec(`${addNickname}; ${totalToText}`);
    const message = await project.refused();
    expect(message).toMatch(
      /invoice\.ts:\d+: You edited Invoice\.total[^]*total!: Money;[^]*total!: string;/,
    );
    expect(message).toMatch(/note\.ts:\d+: This file does not parse/);

    expect((await project.generate("--force")).stdout).toContain("invoice.ts.orig");
    expect(project.files()).toMatchObject({ "invoice.ts.orig": invoice, "note.ts.orig": note });
    expect(project.read("invoice.ts")).toMatch(/total!: string;[^]*greet\(\)/);
    expect(replaced(project.read("note.ts"), broken)).toBe(note);
  });
});

test("a file in the way is refused, unless it has the generated content", async () => {
  const [model, project] = await Promise.all([
    generatedProject(),
    emptyProject({ script: "CREATE TABLE note (id integer PRIMARY KEY, body text)" }),
  ]);
  writeFiles(project.out, {
    "note.ts": model.read("note.ts").replaceAll("  ", "\t"),
    "invoice.ts": "// mine\n",
  });
  await project.generate();
  expect(project.read("note.ts")).toContain("\tid!");
  await project.database.exec("CREATE TABLE invoice (id integer PRIMARY KEY)");
  expect(await project.refused()).toMatch(/invoice\.ts.*in the way/);
});

test("on PostgreSQL, comments, enums and indexes follow the schema round the user's edits", async () => {
  const project = await generatedProject({
    engine: "postgres",
    script: `CREATE TYPE mood AS ENUM ('sad'); CREATE TABLE customer (id integer PRIMARY KEY, mood mood, name varchar(50));
      COMMENT ON COLUMN customer.name IS 'Old words'; CREATE INDEX ix_old ON customer (name)`,
  });
  const edits: Record<string, Replacement> = {
    "customer.ts": ["  name!", "  // checked by hand\n  name!"],
    "customer.schema.ts": ["indices: [", 'indices: [{ name: "mine", columns: ["id"] }, '],
    "enums.ts": [/$/, '\nexport type Mine = "mine";\n'],
  };
  for (const [path, edit] of Object.entries(edits)) project.edit(path, edit);
  await project.database
    .exec(`ALTER TYPE mood ADD VALUE 'glad'; COMMENT ON COLUMN customer.name IS 'New words';
    DROP INDEX ix_old`);
  await project.generate();
  expect(project.read("customer.ts")).toContain("  /** New words */\n  // checked by hand\n  name!");
  expect(project.read("customer.schema.ts")).toContain('indices: [{ name: "mine", columns: ["id"] }]');
  expect(project.read("enums.ts")).toMatch(/"glad"[^]*type Mine/);
});

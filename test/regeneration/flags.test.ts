import { applyPatch, parsePatch } from "diff";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { runCli } from "../support/cli.js";
import { isFullRun } from "../support/full-run.js";
import { scratchFolder } from "../support/scratch.js";
import { addMethod, addNickname, generatedProject, manifest, totalToText } from "./project.js";

test("--dry-run prints the patch that a run applies, and --check tells whether there is one", async () => {
  const project = await generatedProject();
  project.edit("customer.ts", addMethod);
  await project.generate("--check");
  await project.database.exec(`${addNickname}; DROP TABLE note; CREATE TABLE tag (id integer PRIMARY KEY)`);
  const [files, stamps] = [project.files(), project.stamps()];
  const [check, { stdout }] = await Promise.all([project.run("--check"), project.generate("--dry-run")]);
  expect(check.status).toBe(1);
  expect(check.stdout).toContain("+ Customer.nickname\n");
  expect(project.stamps()).toEqual(stamps);

  const patched: Record<string, unknown> = { ...files, [manifest]: expect.any(String) };
  for (const patch of parsePatch(stdout)) {
    if (patch.newFileName === "/dev/null") patched[patch.oldFileName!.slice(2)] = undefined;
    else patched[patch.newFileName!.slice(2)] = applyPatch(files[patch.newFileName!.slice(2)] ?? "", patch);
  }
  await project.generate();
  expect(project.files()).toEqual(patched);
});

test.runIf(isFullRun)("a run after no change does not load ts-morph", async () => {
  const project = await generatedProject();
  const probe = `import { createRequire } from "node:module";
    const loaded = () => Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes("ts-morph"));
    process.on("exit", () => console.log("ts-morph loaded:", loaded()));`;
  const env = {
    NODE_OPTIONS: `--import=${pathToFileURL(join(scratchFolder({ "probe.mjs": probe }), "probe.mjs"))}`,
  };
  expect((await runCli(project.args, { env })).stdout).toContain("ts-morph loaded: false");
  await project.database.exec(addNickname);
  expect((await runCli(project.args, { env })).stdout).toContain("ts-morph loaded: true");
});

test("a narrowed run deletes only the files of tables that are gone", async () => {
  const project = await generatedProject();
  const paths = Object.keys(project.files());
  await project.database.exec(`${addNickname}; ${totalToText}`);
  await project.generate("--include", "customer");
  expect(Object.keys(project.files())).toEqual(paths);
  expect(project.read("customer.ts")).toContain("nickname");
  expect(project.read("index.ts")).toContain("Invoice");
  await project.database.exec("DROP TABLE note");
  await project.generate("--exclude", "invoice");
  expect(Object.keys(project.files())).toEqual(paths.filter((path) => !path.startsWith("note.")));
});

test.runIf(isFullRun)("a run narrowed to one schema leaves the files of another", async () => {
  const script =
    "CREATE SCHEMA hr; CREATE TABLE hr.person (id int PRIMARY KEY); CREATE TABLE note (id int PRIMARY KEY)";
  const project = await generatedProject({ engine: "postgres", script });
  const before = project.files();
  await project.generate("--schema", "public");
  expect(project.files()).toEqual(before);
});

test.runIf(isFullRun)("a new column, foreign key or table that would clash renames nothing", async () => {
  const project = await generatedProject({ style: "decorators" });
  const before = project.files();
  await project.database.exec(`
    ALTER TABLE invoice ADD customer text;
    ALTER TABLE invoice ADD CustomerId integer REFERENCES customer (id);
    ALTER TABLE customer ADD invoices integer;
    CREATE TABLE Customers (id integer PRIMARY KEY);`);
  const { stdout } = await project.generate();
  expect(stdout.match(/^[-~] [A-Z].*/gm)).toBeNull();
  for (const path of ["customer.ts", "invoice.ts"]) {
    const blocks = before[path]!.replace(/^import.*\n/gm, "")
      .replace(/}\n$/, "")
      .split("\n\n");
    for (const block of blocks) expect(project.read(path)).toContain(block.trim());
  }
  await project.generate("--check");
});

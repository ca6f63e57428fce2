import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "../support/cli.js";
import { writeFiles } from "../support/scratch.js";
import { addMethod, addNickname, emptyProject, generatedProject, manifest, totalToText } from "./project.js";
import { sabotage } from "./sabotage.js";

test.each<[string, (text: string) => string | undefined, RegExp]>([
  ["missing", () => undefined, /\.tablewright\.json is missing[^]*--force/],
  ["damaged", (text) => text.slice(0, 200), /is damaged[^]*version control/],
  [
    "merge-conflicted",
    (text) => `<<<<<<< HEAD\n${text}=======\n${text}>>>>>>> other\n`,
    /merge conflict markers/,
  ],
])("a %s manifest is explained, and --force goes on without losing an edit", async (_, spoil, message) => {
  // By the command, as the later run is: the manifest's `inputs` differ from one build to another.
  const project = await emptyProject();
  await project.generate();
  const fresh = project.files();
  const edited = project.edit("customer.ts", addMethod);
  const spoiled = spoil(project.read(manifest));
  if (spoiled === undefined) rmSync(join(project.out, manifest));
  else writeFiles(project.out, { [manifest]: spoiled });
  expect(await project.refused()).toMatch(message);
  await project.generate("--force");
  expect(project.files()).toEqual({ ...fresh, "customer.ts.orig": edited, [`${manifest}.orig`]: spoiled });
});

test("a manifest of a newer format is refused, even with --force", async () => {
  const project = await generatedProject();
  project.edit(manifest, ['"version": 2', '"version": 3']);
  expect(await project.refused("--force")).toMatch(/format version 3[^]*Upgrade/);
});

test("runs at once leave what one run would", async () => {
  const project = await generatedProject();
  project.edit("customer.ts", addMethod);
  await project.database.exec(addNickname);
  const runs = await Promise.all([project.generate(), project.generate(), project.generate()]);
  expect(runs.filter(({ stdout }) => stdout.includes("+ Customer.nickname"))).toHaveLength(1);
  expect(project.read("customer.ts").match(/nickname|greet/g)).toEqual(["nickname", "greet"]);
  await project.generate("--check");
});

test("after a full disk, and a kill between two files, the next run finishes the job", async () => {
  const project = await generatedProject({ style: "decorators" });
  for (const path of ["customer.ts", "invoice.ts"]) project.edit(path, addMethod);
  const before = project.files();
  await project.database.exec(`${addNickname}; ${totalToText}`);

  const noSpace = 'throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" });';
  const full = await runCli(project.args, { env: sabotage("writeFileSync", /staged.1$/, noSpace) });
  expect(full).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/no space left[^]*No edit is lost/),
  });
  expect(project.files()).toEqual(before);

  const kill = 'process.kill(process.pid, "SIGKILL");';
  const killed = await runCli(project.args, { env: sabotage("renameSync", /invoice\.ts$/, kill) });
  expect(killed.status).not.toBe(0);
  expect(project.read("customer.ts")).toContain("nickname");
  expect(project.read("invoice.ts")).toBe(before["invoice.ts"]);

  await project.database.exec("ALTER TABLE customer RENAME nickname TO alias");
  await project.generate();
  expect(project.read("customer.ts").match(/nickname|alias|greet/g)).toEqual(["alias", "greet"]);
  expect(project.read("invoice.ts")).toMatch(/total!: string[^]*greet/);
  expect(Object.keys(project.files())).toEqual(Object.keys(before));
  expect(readdirSync(project.out)).not.toContain(".tablewright-work");
});

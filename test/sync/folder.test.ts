import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { unifiedDiff } from "../../src/sync/unified-diff.js";
import { packText } from "../../src/sync/manifest.js";
import { fromRoot } from "../support/paths.js";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { decorated, functions, mapping, plain, replaced } from "./samples.js";
import { syncFolder, type Files } from "./sync-folder.js";

const manifest = ".tablewright.json";
const wider = replaced(plain, ["id!: number", "id!: bigint"]);
const commented = `${plain}// mine\n`;

async function generated(
  files: Files = { "Customer.ts": plain },
  edits: Record<string, string | Buffer> = {},
) {
  const folder = scratchFolder();
  await syncFolder(folder, files);
  writeFiles(folder, edits);
  return folder;
}

describe("files", () => {
  test("a deleted file is written again", async () => {
    const folder = await generated();
    rmSync(join(folder, "Customer.ts"));
    expect((await syncFolder(folder, { "Customer.ts": plain })).report).toEqual([
      "+ Customer.ts: it was missing",
    ]);
    expect(readFiles(folder)["Customer.ts"]).toBe(plain);
  });

  test("a kept file is reported once, and merged if its table returns", async () => {
    const folder = await generated(undefined, { "Customer.ts": commented });
    expect((await syncFolder(folder, {})).report).toEqual([
      "- Customer",
      "kept Customer.ts: no longer generated, but it has your edits",
    ]);
    const again = await syncFolder(folder, {});
    expect(again).toMatchObject({ changesFiles: false, report: [], outcomes: { "Customer.ts": "kept" } });
    await syncFolder(folder, { "Customer.ts": wider });
    expect(readFiles(folder)["Customer.ts"]).toBe(`${wider}// mine\n`);
  });

  test("deleting a kept file leaves nothing to do", async () => {
    const folder = await generated(undefined, { "Customer.ts": commented });
    await syncFolder(folder, {});
    rmSync(join(folder, "Customer.ts"));
    expect(await syncFolder(folder, {})).toMatchObject({ changesFiles: false, files: [] });
  });

  test("a file that was only formatted goes, and its empty folder too", async () => {
    const folder = await generated({ "a/b.ts": plain }, { "a/b.ts": plain.replaceAll(";", "") });
    await syncFolder(folder, {});
    expect(readdirSync(folder)).toEqual([manifest]);
  });

  test("a file renamed in case only takes its edits along", async () => {
    const folder = await generated({ "customer.ts": plain }, { "customer.ts": commented });
    const shouted = replaced(plain, ["Customer", "CUSTOMER"]);
    await syncFolder(folder, { "CUSTOMER.ts": shouted });
    expect(readFiles(folder)).toEqual({
      [manifest]: expect.any(String),
      "CUSTOMER.ts": `${shouted}// mine\n`,
    });
  });

  test("a whole file is replaced if unedited, stays if only edited, and is else a conflict", async () => {
    const folder = await generated({ "a.md": "one\n" }, { "a.md": "\uFEFFone\r\n" });
    await syncFolder(folder, { "a.md": "two\n" });
    expect(readFiles(folder)["a.md"]).toBe("\uFEFFtwo\r\n");
    writeFiles(folder, { "a.md": "mine\n" });
    expect((await syncFolder(folder, { "a.md": "two\n" })).changesFiles).toBe(false);
    await expect(syncFolder(folder, { "a.md": "three\n" })).rejects.toThrow(
      /yours:\s+mine\s+generated:\s+three/,
    );
  });

  test("formatting is no edit to a whole TypeScript file", async () => {
    const whole = (text: string): Files => ({ "a.ts": { mode: "whole", text: () => text } });
    const folder = await generated(whole('f("a");\n'), { "a.ts": "f('a')\n" });
    await syncFolder(folder, whole('f("b");\n'));
    expect(readFiles(folder)["a.ts"]).toBe("f('b')\n");
  });

  test("a file written once is never touched again", async () => {
    const once = (text: string): Files => ({ "a.ts": { mode: "once", text: () => text } });
    const folder = await generated(once("f(1);"), { "a.ts": "not even { code" });
    await syncFolder(folder, once("f(2);"), { force: true });
    await syncFolder(folder, {});
    expect(readFiles(folder)["a.ts"]).toBe("not even { code");
  });

  test("a file that is not UTF-8 stays until it would have to be merged, and is saved byte for byte", async () => {
    const bytes = Buffer.from(`${plain}// caf\xe9\n`, "latin1");
    const folder = await generated(undefined, { "Customer.ts": bytes });
    expect((await syncFolder(folder, { "Customer.ts": plain })).changesFiles).toBe(false);
    await expect(syncFolder(folder, { "Customer.ts": wider })).rejects.toThrow("not UTF-8");
    await syncFolder(folder, { "Customer.ts": wider }, { force: true });
    expect(statSync(join(folder, "Customer.ts.orig")).size).toBe(bytes.length);
  });

  test("a backup never overwrites another", async () => {
    const folder = await generated();
    for (const broken of ["one {", "two {"]) {
      writeFiles(folder, { "Customer.ts": broken });
      await syncFolder(folder, { "Customer.ts": plain }, { force: true });
    }
    expect(readFiles(folder)).toMatchObject({ "Customer.ts.orig": "one {", "Customer.ts.2.orig": "two {" });
  });

  test.skipIf(process.platform === "win32")("a replaced file keeps its permissions", async () => {
    const folder = await generated({ "run.sh": "one" });
    chmodSync(join(folder, "run.sh"), 0o750);
    await syncFolder(folder, { "run.sh": "two" });
    expect(statSync(join(folder, "run.sh")).mode & 0o777).toBe(0o750);
  });

  test.each<[string, Files]>([
    ["Customer.ts", { "A.ts": plain, "Customer.ts": wider }],
    ["Customer.ts", { "A.ts": plain }],
    ["A.ts", { "A.ts": plain, "Customer.ts": wider }],
  ])("an edit to %s between plan and write stops the run", async (path, files) => {
    const folder = await generated();
    const before = readFiles(folder);
    const beforeApply = () => writeFiles(folder, { [path]: commented });
    await expect(syncFolder(folder, files, { beforeApply })).rejects.toThrow("changed while");
    expect(readFiles(folder)).toEqual({ ...before, [path]: commented });
  });

  test("the diff shows created, updated and deleted files", async () => {
    const folder = await generated({ "a.md": "one\n", "b.md": "gone\n" });
    const plan = await syncFolder(folder, { "a.md": "two\n", "c.md": "new\n" }, { readOnly: true });
    expect(unifiedDiff(plan)).toBe(
      "--- a/a.md\n+++ b/a.md\n@@ -1,1 +1,1 @@\n-one\n+two\n" +
        "--- /dev/null\n+++ b/c.md\n@@ -0,0 +1,1 @@\n+new\n" +
        "--- a/b.md\n+++ /dev/null\n@@ -1,1 +0,0 @@\n-gone\n",
    );
  });
});

describe("a run that fails or writes nothing leaves nothing", () => {
  const stop = new AbortController();
  test.each<[string, Files, object, RegExp | undefined]>([
    ["read-only", { "A.ts": plain }, { readOnly: true }, undefined],
    ["bad code", { "A.ts": plain, "B.ts": "class {" }, {}, /B\.ts does not parse/],
    ["bad code to write once", { "a.ts": { mode: "once", text: () => "f(" } }, {}, /a\.ts does not parse/],
    ["Ctrl-C", { "A.ts": plain }, { signal: stop.signal, beforeApply: () => stop.abort() }, /aborted/],
    ["one path twice", { "a.md": "", "A.md": "" }, {}, /share one path/],
    ...["../a.md", "/a.md", "a/../../b.md", "a\\b.md", "c:a.md", manifest].map(
      (path): [string, Files, object, RegExp] => [path, { [path]: "" }, {}, /not a path for a file/],
    ),
  ])("%s", async (_, files, options, error) => {
    const parent = scratchFolder();
    const run = syncFolder(join(parent, "src/entities"), files, options);
    await (error ? expect(run).rejects.toThrow(error) : run);
    expect(readdirSync(parent)).toEqual([]);
  });
});

describe("symbolic links", () => {
  test.each([
    ["a.md", "a.md", "a.md"],
    ["docs", "", "docs/a.md"],
    [".tablewright-work", "", "b.md"],
    [manifest, "a.md", "b.md"],
  ])("nothing is written through %s", async (link, target, path) => {
    const [outside, folder] = [scratchFolder({ "a.md": "theirs" }), scratchFolder()];
    symlinkSync(join(outside, target), join(folder, link));
    await expect(syncFolder(folder, { [path]: "ours" }, { force: true })).rejects.toThrow("symbolic link");
    expect(readFiles(outside)).toEqual({ "a.md": "theirs" });
  });

  test("nothing is deleted through one", async () => {
    const [outside, folder] = [scratchFolder({ "a.md": "same" }), await generated({ "docs/a.md": "same" })];
    rmSync(join(folder, "docs"), { recursive: true });
    symlinkSync(outside, join(folder, "docs"));
    expect((await syncFolder(folder, {})).outcomes).toEqual({ "docs/a.md": "kept" });
    expect(readFiles(outside)).toEqual({ "a.md": "same" });
  });

  test("the output folder itself may be one", async () => {
    const [real, link] = [scratchFolder(), join(scratchFolder(), "out")];
    symlinkSync(real, link);
    await syncFolder(link, { "a.md": "one" });
    expect(readFiles(real)["a.md"]).toBe("one");
  });

  test("a folder in a file's place is refused", async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, "a.md"));
    await expect(syncFolder(folder, { "a.md": "" })).rejects.toThrow("not a plain file");
  });
});

describe("the manifest", () => {
  test("spares the text of a current file, and is not rewritten for inputs alone", async () => {
    const folder = await generated({ "A.ts": { inputs: "1", text: () => plain } }, { "A.ts": commented });
    const before = readFiles(folder);
    await syncFolder(folder, { "A.ts": { inputs: "1", text: () => expect.unreachable() } });
    expect((await syncFolder(folder, { "A.ts": { inputs: "2", text: () => plain } })).changesFiles).toBe(
      false,
    );
    expect(readFiles(folder)).toEqual(before);
  });

  test("keeps the state, an entry to a line", async () => {
    const folder = scratchFolder();
    const state = JSON.parse('{"names":{"__proto__":{"a":{"b":1}},"t":["x","y"]}}');
    await syncFolder(folder, {}, { state });
    expect(readFiles(folder)[manifest]).toContain('\n        "a": {\n          "b": 1\n');
    const again = await syncFolder(folder, {}, { state });
    expect(JSON.stringify(again.savedState)).toBe(JSON.stringify(state));
    expect(again.changesFiles).toBe(false);
  });

  test("cannot send a deletion out of the folder", async () => {
    const parent = scratchFolder({ "a.md": "same" });
    const folder = join(parent, "out");
    await syncFolder(folder, { "a.md": "same" });
    writeFiles(folder, { [manifest]: replaced(readFiles(folder)[manifest]!, ['"a.md"', '"../a.md"']) });
    await expect(syncFolder(folder, {})).rejects.toThrow("not a path inside the output folder");
    await syncFolder(folder, {}, { force: true });
    expect(existsSync(join(parent, "a.md"))).toBe(true);
  });

  test.each([
    ["cannot be unpacked", "AAAA"],
    ["is another text", packText(plain.replace("class", "abstract class"))],
  ])("merges nothing if the recorded text %s", async (_, text) => {
    const folder = await generated(undefined, { "Customer.ts": commented });
    writeFiles(folder, {
      [manifest]: readFiles(folder)[manifest]!.replace(/"text": ".*"/, `"text": "${text}"`),
    });
    await expect(syncFolder(folder, { "Customer.ts": wider })).rejects.toThrow("is damaged");
  });

  test("has a size limit", async () => {
    const folder = await generated();
    truncateSync(join(folder, manifest), 257 * 1024 * 1024);
    await expect(syncFolder(folder, {})).rejects.toThrow("limit of 256 MiB");
  });

  test("of version 1, as committed, still tells edits from generated code", async () => {
    const files = { "Customer.ts": decorated, "Customer.schema.ts": mapping, "Customer.init.ts": functions };
    const changed = (text: string) => replaced(text, ["50", "80"]);
    const each = (edit: (text: string) => string) =>
      Object.fromEntries(Object.entries(files).map(([path, text]) => [path, edit(text)]));
    const folder = scratchFolder(each((text) => `${text}// mine\n`));
    cpSync(fromRoot("test/sync/manifest-v1.json"), join(folder, manifest));
    const { savedState, report } = await syncFolder(folder, each(changed));
    expect(savedState).toEqual({ tables: { "": { customer: { covered: true } } } });
    expect(report.filter((line) => !line.startsWith("kept"))).toHaveLength(1);
    expect(readFiles(folder)).toMatchObject(each((text) => `${changed(text)}// mine\n`));
  });
});

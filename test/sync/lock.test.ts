import { spawnSync } from "node:child_process";
import { readdirSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openOutputFolder } from "../../src/sync/output-folder.js";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { syncFolder } from "./sync-folder.js";

const work = ".tablewright-work";
const soon = () => ({ signal: AbortSignal.timeout(300) });

async function ownClaim() {
  const opened = await openOutputFolder(scratchFolder());
  const [claim] = readdirSync(join(opened.path, work));
  opened.close();
  return claim!;
}

test("a second run waits for the first, and a read-only one does not", async () => {
  const folder = scratchFolder();
  const first = await openOutputFolder(folder);
  await expect(openOutputFolder(folder, soon())).rejects.toThrow(/timeout/);
  expect((await syncFolder(folder, { "a.md": "" }, { readOnly: true })).changesFiles).toBe(true);
  const second = syncFolder(folder, { "a.md": "one" });
  first.close();
  expect((await second).outcomes).toEqual({ "a.md": "created" });
});

test("runs at once take turns", async () => {
  const folder = join(scratchFolder(), "out");
  const plans = await Promise.all([1, 2, 3, 4].map((run) => syncFolder(folder, { "a.ts": `f(${run});` })));
  expect(plans.map(({ outcomes }) => outcomes["a.ts"]).sort()).toEqual([
    "created",
    "updated",
    "updated",
    "updated",
  ]);
  expect(readdirSync(folder).sort()).toEqual([".tablewright.json", "a.ts"]);
});

test("the lock of a process that has ended is taken at once", async () => {
  const { pid } = spawnSync(process.execPath, ["--version"]);
  const folder = scratchFolder({ [`${work}/${(await ownClaim()).replace(/\d+/, String(pid))}`]: "" });
  (await openOutputFolder(folder, { signal: AbortSignal.timeout(30_000) })).close();
  expect(readdirSync(folder)).toEqual([]);
});

test("the lock of another machine holds until it falls silent", async () => {
  const claim = `${work}/lock.1.elsewhere.0`;
  const folder = scratchFolder({ [claim]: "" });
  await expect(openOutputFolder(folder, soon())).rejects.toThrow(/timeout/);
  utimesSync(join(folder, claim), 0, 0);
  (await openOutputFolder(folder)).close();
  expect(readdirSync(folder)).toEqual([]);
});

test("a run that has lost its lock writes nothing, and leaves the new holder's files", async () => {
  const folder = scratchFolder();
  const theirs = { [`${work}/staged/0`]: "theirs" };
  function beforeApply() {
    rmSync(join(folder, work), { recursive: true });
    writeFiles(folder, theirs);
  }
  await expect(syncFolder(folder, { "a.md": "" }, { beforeApply })).rejects.toThrow("does not hold the lock");
  expect(readFiles(folder)).toEqual(theirs);
});

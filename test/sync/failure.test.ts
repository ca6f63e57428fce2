import { cpSync, readdirSync } from "node:fs";
import { afterAll, expect, test, vi } from "vitest";
import { TablewrightError } from "../../src/diagnostics/tablewright-error.js";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { syncFolder, type SyncOptions } from "./sync-folder.js";

/** Counts the calls that change the disk, and fails those from `first` to `last`. */
const fault = vi.hoisted(() => ({ calls: 0, first: Infinity, last: Infinity }));

// Test files share their modules, and only this one is to meet the failing disk.
vi.hoisted(() => vi.resetModules());
afterAll(() => void vi.resetModules());

vi.mock("node:fs", async (importOriginal) => {
  const fs = await importOriginal<Record<string, (...args: unknown[]) => unknown>>();
  const names = [
    "writeFileSync",
    "renameSync",
    "mkdirSync",
    "unlinkSync",
    "rmSync",
    "rmdirSync",
    "chmodSync",
  ];
  const failing = names.map((name) => [
    name,
    (...args: unknown[]) => {
      const call = ++fault.calls;
      if (call < fault.first || call > fault.last) return fs[name]!(...args);
      if (name === "writeFileSync" && call === fault.first) fs[name]!(args[0], String(args[1]).slice(0, 9));
      throw Object.assign(new Error("ENOSPC: no space left on device"), { code: "ENOSPC" });
    },
  ]);
  return { ...fs, ...Object.fromEntries(failing) };
});

const entity = (type: string) => `export class A {\n  id!: ${type};\n}\n`;
const mine = (text: string) => text.replace("}", "  mine() {}\n}");

/** Each version updates two edited files, drops one, adds one, and renames one in case. */
function version(number: number) {
  const text = entity(`T${number}`);
  return {
    "a.ts": text,
    [`sub/only${number}.ts`]: text,
    [number === 1 ? "b.ts" : "B.ts"]: text,
    "c.ts": text,
  };
}

async function prepared(edits: Record<string, string> = {}) {
  const folder = scratchFolder();
  await syncFolder(folder, version(1), { state: 1 });
  writeFiles(folder, { "a.ts": mine(entity("T1")), "b.ts": mine(entity("T1")), ...edits });
  return folder;
}

function copyOf(folder: string) {
  const copy = scratchFolder();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

/** Whether the run came as far as the step. A kill is a failure of that step and of all after it. */
async function failAt(
  step: number,
  isKill: boolean,
  folder: string,
  number: number,
  options: SyncOptions = {},
) {
  Object.assign(fault, { calls: 0, first: step, last: isKill ? Infinity : step });
  await syncFolder(folder, version(number), { state: number, ...options }).catch((error) => {
    expect(error).toBeInstanceOf(TablewrightError);
  });
  fault.first = Infinity;
  return fault.calls >= step;
}

async function expectFinished(folder: string, number: number, extra: Record<string, string> = {}) {
  await syncFolder(folder, version(number), { state: number });
  const edited = mine(entity(`T${number}`));
  const { ".tablewright.json": manifest, ...files } = readFiles(folder);
  expect(files).toEqual({ ...version(number), "a.ts": edited, "B.ts": edited, ...extra });
  expect(JSON.parse(manifest!).state).toBe(number);
  expect(readdirSync(folder)).not.toContain(".tablewright-work");
  expect((await syncFolder(folder, version(number), { state: number })).changesFiles).toBe(false);
}

test.each([
  ["fails", false],
  ["is killed", true],
])("after a run that %s at any step, the next one finishes the job", async (_, isKill) => {
  const start = await prepared();
  let step = 1;
  for (let folder = copyOf(start); await failAt(step, isKill, folder, 2); folder = copyOf(start), step++) {
    await expectFinished(copyOf(folder), 2);
    expect((await syncFolder(folder, version(3), { readOnly: true })).conflicts).toEqual([]);
    // The user edits on, and the schema changes again.
    writeFiles(folder, { "c.ts": mine(readFiles(folder)["c.ts"]!) });
    await expectFinished(folder, 3, { "c.ts": mine(entity("T3")) });
  }
  expect(step).toBeGreaterThan(20);
});

test("the run that recovers may be killed at any step too", async () => {
  const start = await prepared();
  let halfway = copyOf(start);
  for (let step = 1; !readFiles(halfway)["a.ts"]!.includes("T2"); step++) {
    halfway = copyOf(start);
    expect(await failAt(step, true, halfway, 2)).toBe(true);
  }
  expect(readFiles(halfway)["c.ts"]).toContain("T1");
  let step = 1;
  for (let folder = copyOf(halfway); await failAt(step, true, folder, 3); folder = copyOf(halfway), step++) {
    await expectFinished(folder, 4);
  }
  expect(step).toBeGreaterThan(20);

  // Version control puts the old file back, behind the journal's back.
  writeFiles(halfway, { "a.ts": mine(entity("T1")) });
  await expectFinished(halfway, 2);
});

test("a forced run that is killed at any step has the user's version in the file or its backup", async () => {
  const start = await prepared({ "c.ts": entity("Mine") });
  let step = 1;
  for (
    let folder = copyOf(start);
    await failAt(step, true, folder, 2, { force: true });
    folder = copyOf(start), step++
  ) {
    const files = readFiles(folder);
    expect([files["c.ts"], files["c.ts.orig"]]).toContain(entity("Mine"));
  }
  expect(step).toBeGreaterThan(20);
});

import fc from "fast-check";
import { format } from "prettier";
import { expect, test } from "vitest";
import { generate } from "../../src/index.js";
import { isFullRun } from "../support/full-run.js";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { manifest } from "./project.js";
import { additions, alterations, applyEdit, generatedPart, syntaxErrors } from "./random-edit.js";
import { changeSchema, firstSchema, schemaChange, scriptOf } from "./random-schema.js";

const seed = Number(process.env.TABLEWRIGHT_TEST_SEED ?? 4);
const numRuns = Number(process.env.TABLEWRIGHT_TEST_RUNS ?? (isFullRun ? 5 : 4));

const allEdits = { ...additions, ...alterations };
const choice = fc.noBias(fc.nat(999));
const edit = fc.record({
  kind: fc.constantFrom(...(Object.keys(allEdits) as (keyof typeof allEdits)[])),
  file: choice,
  place: choice,
});
const prettierOptions = fc.record({
  useTabs: fc.boolean(),
  tabWidth: fc.constantFrom(2, 4),
  semi: fc.boolean(),
  singleQuote: fc.boolean(),
  printWidth: fc.constantFrom(30, 80, 200),
  trailingComma: fc.constantFrom("none", "all"),
  quoteProps: fc.constantFrom("as-needed", "consistent"),
  endOfLine: fc.constantFrom("lf", "crlf"),
});
const round = fc.record({
  edits: fc.array(edit, { maxLength: 5 }),
  prettier: fc.option(prettierOptions, { freq: 2 }),
  changes: fc.array(schemaChange, { minLength: 1, maxLength: 4 }),
});

/** The files that are merged, as opposed to those written once. */
function codeIn(folder: string) {
  const files = readFiles(folder);
  const recorded = JSON.parse(files[manifest]!).files;
  return Object.entries(files).filter(([path]) => path in recorded);
}

test.each([
  { target: "typeorm", style: "schema" },
  { target: "typeorm", style: "decorators" },
  { target: "mikro-orm", style: "schema" },
  { target: "mikro-orm", style: "decorators" },
  { target: "sequelize", style: "schema" },
] as const)("random schema changes, edits and Prettier runs: $target, $style", async (flavour) => {
  const database = await temporaryDatabase("sqlite");
  const run = (out: string, force = false) => generate({ source: database.url, out, force, ...flavour });
  let merges = 0;

  const property = fc.asyncProperty(fc.array(round, { minLength: 3, maxLength: 6 }), async (rounds) => {
    const schema = firstSchema();
    const [edited, untouched] = [scratchFolder(), scratchFolder()];
    const marks = new Map<string, string>();
    const altered = new Set<string>();
    let count = 0;
    await database.exec(scriptOf(schema));
    await run(edited);
    await run(untouched);

    for (const { edits, prettier, changes } of rounds) {
      for (const { kind, file, place } of edits) {
        const mark = `mine${count++}x`;
        const candidates = codeIn(edited).flatMap(([path, text]) => {
          const next = applyEdit(text, allEdits[kind], mark, place);
          return next === undefined ? [] : [[path, next] as const];
        });
        const [path, text] = candidates[file % candidates.length] ?? [];
        if (!path || !text) continue;
        writeFiles(edited, { [path]: text });
        if (text.includes(mark)) marks.set(mark, path);
        if (kind in alterations) altered.add(path);
      }
      for (const [path, text] of prettier ? codeIn(edited) : []) {
        writeFiles(edited, { [path]: await format(text, { ...prettier, parser: "typescript" }) });
      }
      expect((await run(edited)).changed, "edits alone change nothing").toBe(false);

      for (const change of changes) changeSchema(schema, change);
      await database.exec(scriptOf(schema));
      const before = readFiles(edited);
      const conflicts = await run(edited).then(() => "", String);
      if (conflicts) {
        expect(conflicts).toContain("because of conflicts");
        expect(conflicts).not.toContain("parse");
        expect(readFiles(edited), "a conflict writes nothing").toEqual(before);
        const editedPaths = [...marks.values(), ...altered];
        for (const [, path] of conflicts.matchAll(/^(\S+\.ts):/gm))
          expect(editedPaths, conflicts).toContain(path);
        for (const { path, backup } of (await run(edited, true)).files) {
          if (backup) expect(readFiles(edited)[backup]).toBe(before[path]);
        }
      }

      const after = readFiles(edited);
      for (const [mark, path] of marks) {
        if (after[path]?.includes(mark)) {
          if (after[path] !== before[path]) merges++;
          continue;
        }
        expect(conflicts, `${mark} left ${path}, so a conflict must have shown it`).toMatch(
          new RegExp(`${mark}|more lines`),
        );
        marks.delete(mark);
      }
      for (const [path, text] of codeIn(edited))
        if (text !== before[path]) expect(syntaxErrors(text), text).toEqual([]);
      expect((await run(edited)).changed, "a second run changes nothing").toBe(false);
      expect(readFiles(edited)).toEqual(after);

      await run(untouched);
      for (const [path, text] of codeIn(untouched)) {
        if (!altered.has(path)) expect(generatedPart(after[path]!), after[path]).toEqual(generatedPart(text));
      }
    }

    const { settings, state } = JSON.parse(readFiles(untouched)[manifest]!);
    const fresh = scratchFolder({ [manifest]: JSON.stringify({ version: 2, settings, files: {}, state }) });
    await run(fresh);
    expect(readFiles(untouched), "with no edits, as if fresh but for kept names").toEqual(readFiles(fresh));
  });
  await fc.assert(property, { seed, numRuns, endOnFailure: true });
  expect(merges, "edits met changes").toBeGreaterThan(numRuns);
});

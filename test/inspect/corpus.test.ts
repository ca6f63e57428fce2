import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import type { Catalog } from "../../src/catalog/catalog.js";
import { serializeSnapshot } from "../../src/introspect/snapshot/serialize-snapshot.js";
import { measureInference } from "../normalize/measure-inference.js";
import { catalogFrom } from "../normalize/support.js";
import { runCli } from "../support/cli.js";
import { corpusSchema, hasCorpus } from "../support/schemas.js";
import { scratchFolder } from "../support/scratch.js";
import { measureAdvice, measuredSchemas, precisionOf } from "./measure-advice.js";
import { advised, inspect, pasted } from "./support.js";

describe.runIf(hasCorpus && process.env.TABLEWRIGHT_TEST_ALL)("on the corpus", () => {
  const catalogs = new Map<string, Catalog>();
  beforeAll(async () => {
    for (const [name, engine] of measuredSchemas)
      catalogs.set(name, await catalogFrom(engine, corpusSchema(name, engine)));
  }, 600_000);

  test("each kind that is shown is right 9 times in 10, and what infer applies 98 in 100", () => {
    const { scores, unlabelled } = measureAdvice(catalogs);
    expect(unlabelled).toEqual([]);
    const shown = [...scores].filter(
      ([name, { right, wrong }]) => !name.endsWith("--all") && right + wrong > 0,
    );
    expect(shown.length).toBeGreaterThan(6);
    for (const [name, score] of shown) expect(precisionOf(score), name).toBeGreaterThanOrEqual(0.9);
    const [hidden, labelled] = [scores.get("infer, hidden keys")!, scores.get("infer, labels")!];
    const both = { right: hidden.right + labelled.right, wrong: hidden.wrong + labelled.wrong };
    expect(precisionOf(both)).toBeGreaterThanOrEqual(0.98);
  });

  test("with GitLab's foreign keys hidden, three in four are inferred", () => {
    const measured = measureInference(catalogs.get("gitlab")!);
    expect(measured.precision, measured.wrong.join("\n")).toBeGreaterThanOrEqual(0.98);
    expect(measured.recall).toBeGreaterThanOrEqual(0.75);
  });

  test.each([
    ["synapse", "undeclared-reference event_json.event_id"],
    ["wordpress", "undeclared-reference wp_posts.post_parent"],
    ["wordpress", "undeclared-reference wp_comments.comment_parent"],
    ["openmrs", "table-per-type person"],
  ])("%s gets %s", (name, advice) => expect(advised(inspect(catalogs.get(name)!))).toContain(advice));

  test.each(measuredSchemas)("all the suggestions for %s can be pasted together", (name) => {
    const catalog = catalogs.get(name)!;
    for (const all of [false, true]) {
      const { advice } = inspect(catalog, pasted(inspect(catalog, {}, { all })));
      expect(advice.filter(({ code }) => code === "undeclared-reference")).toEqual([]);
    }
  });

  test.each(measuredSchemas)("a first run on %s fits in 30 lines", async (name) => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "schema.json"), serializeSnapshot(catalogs.get(name)!));
    // MikroORM has the most kinds of warning.
    const { status, stdout, stderr } = await runCli(
      ["generate", "schema.json", "--target", "mikro-orm", "--out", "db"],
      { cwd },
    );
    expect(status, stderr).toBe(0);
    expect(`${stderr}${stdout}`.trimEnd().split("\n").length).toBeLessThanOrEqual(30);
  });
});

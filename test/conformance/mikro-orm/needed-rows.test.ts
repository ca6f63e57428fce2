import { expect, test } from "vitest";
import { isFullRun } from "../../support/full-run.js";
import { on, rowCases } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import { takeTurns } from "./runs.js";

/** Only their rows show the danger, so each needs these safeguards by name. */
const unseen: Record<string, string[]> = {
  "big-ids": ["batchInserts"],
  "ci-keys": ["foreignKeys", "looseKeys"],
  "copied-times": ["exactTimes"],
  "counted-flags": ["exactIntegers"],
  "uncollated-keys": ["foreignKeys", "looseKeys", "respelledKeys", "collatedKeys", "nullKeys"],
  "word-keys": ["keyHashes"],
};

/** As Prisma names them, so that each getter has the name of its column. */
const camelCase = `
create table "User" (id integer primary key, label text not null);
create table "Profile" ("userId" integer primary key references "User", label text not null);
create table "Post" (id integer primary key, "authorId" integer not null references "User", "profileId" integer references "Profile", label text not null);`;

describeSchemas(
  isFullRun ? on("postgres", "columns in camel case", camelCase) : [],
  ({ generate, expectConformance }) => {
    test.for(takeTurns({ plain: 1, full: 2 })())(
      "$title keeps the laws with no safeguard",
      async ({ adapter, style }) => {
        const project = await generate(adapter, style);
        expect(project.safeguards).toEqual([]);
        expect((await expectConformance(project)).diff).toEqual([]);
      },
    );
  },
);

const cases = rowCases().filter(({ name }) => isFullRun || name === "timestamp-key");
const runs = takeTurns({ plain: 1, full: 1 });

describeSchemas(cases, ({ generate, expectConformance }, { name }) => {
  const safeguards = unseen[name];
  const how = safeguards ? `with ${safeguards.join(", ")}` : "by default";

  test.for(runs())(`$title in $style style keeps the laws ${how}`, async ({ adapter, style, is7 }) => {
    const report = await expectConformance(await generate(adapter, style, { safeguards }));
    // MikroORM 6 cannot write a relation to a unique column, and warns of that.
    expect(report.refused).toEqual(name === "word-keys" && !is7 ? ["link Essay.grade"] : []);
    expect(report.diff).toEqual([]);
  });
});

import { expect, test } from "vitest";
import { fixtureCases } from "../schemas.js";
import type { Session } from "../session.js";
import { describeSchemas } from "../suite.js";
import type { LoadedMikroOrm, Loose } from "./open.js";
import { expectNoMigration, quicklyOn, takeTurns } from "./runs.js";

const aTime = new Date("2024-02-29T23:59:59.123Z");
const common = { aBoolean: false, aDate: "2024-02-29", aJson: { b: [1, null] } };
const exact = { aBigint: 9223372036854775807n, aDecimal: "12345678901234567890.0123456789" };

// The harness proves that values have their types and are written back unchanged. It would not notice a value
// that is wrong in both directions alike.
const read = {
  postgres: {
    ...common,
    ...exact,
    aTimestamp: aTime,
    aTimestamptz: aTime,
    aPoint: "(1.5,-2)",
    aJsonb: "text",
  },
  mysql: { ...common, ...exact, aDatetime3: aTime, aBit: true, aSet: "a,b c", aEnum: "1" },
  sqlite: { ...common, aBigint: 9007199254740991n, aDecimal: 1234.56, aDatetime: aTime, aBool: true },
};

/** Changes that MikroORM's own types would miss or mangle. */
const lastDigit = { aDecimal: "12345678901234567890.0123456788" };
const changes = {
  postgres: {
    Sample: lastDigit,
    ArraySample: {
      aText: ["NULL", " padded ", null, "a\\b"],
      aMatrix: [[5], [6]],
      aJsonb: ['"text"', "[1]"],
    },
  },
  mysql: { Sample: { ...lastDigit, aBit: false } },
  sqlite: { Sample: { aBigint: 9223372036854775807n, aDatetime: new Date("2001-02-03T04:05:06Z") } },
};

async function change({ fork, classes }: LoadedMikroOrm, entity: string, values: Loose) {
  const em = fork();
  Object.assign(await em.findOneOrFail(classes[entity]!, { id: 1 }), values);
  await em.flush();
}

const expectRow = async (orm: Session, entity: string, values: object) =>
  expect(await orm.find(entity, { where: { id: [1] } })).toMatchObject([values]);

const runs = takeTurns({ plain: 1, full: 1, start: 2 });

describeSchemas(
  quicklyOn("mysql", fixtureCases("all-types")),
  ({ generate, expectConformance, database }, { engine }) => {
    test.for(runs())("$title in $style style loses no value", async ({ adapter, style }) => {
      const { dialect } = database();
      // SQLite's driver rounds the largest bigint.
      const project = await generate(adapter, style, {
        safeguards: dialect === "sqlite" ? ["exactIntegers"] : [],
      });
      const report = await expectConformance(project, async (orm) => {
        await expectRow(orm, "Sample", read[dialect]);
        for (const [entity, values] of Object.entries(changes[dialect])) {
          await orm.run(change, entity, values);
          await expectRow(orm, entity, values);
        }
      });
      expectNoMigration(report, engine);
      if (dialect === "postgres") expect(report.leftAlone).toEqual([]);
      expect(project.warnings.filter(({ code }) => code.includes("unwritable"))).toEqual([]);
    });
  },
);

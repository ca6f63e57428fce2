import type { Sequelize } from "sequelize";
import { expect, test } from "vitest";
import { withSession } from "../conform.js";
import { inSavepoint } from "../sql.js";
import { describeSchemas } from "../suite.js";
import { sequelize, type LoadedSequelize } from "./adapter.js";
import { casesFavouring } from "./cases.js";

const leapDay = new Date("2024-02-29T23:59:59.123Z");
const bounds = (lower: unknown, upper: unknown) => [
  { value: lower, inclusive: true },
  { value: upper, inclusive: false },
];

// The values that could be wrong in both directions alike. The process is ten hours behind UTC.
const expected = {
  postgres: {
    aBigint: "9223372036854775807",
    aDecimal: "12345678901234567890.0123456789",
    aDate: "2024-02-29",
    aTimestamp: leapDay,
    aTimestamptz: leapDay,
    aTsrange: bounds(new Date("2024-01-01"), new Date("2024-01-02")),
    aInt8range: bounds("1", "9223372036854775807"),
    aJson: { b: [1, null] },
    aJsonb: "text",
    aHstore: { 'a "b"': "c", d: null },
  },
  mysql: {
    aBoolean: false,
    aUnsigned: "18446744073709551615",
    aDate: "2024-02-29",
    aDatetime3: leapDay,
    aJson: { b: [1, null] },
    aSet: "a,b c",
    aPoint: { type: "Point", coordinates: [1.5, -2] },
  },
  sqlite: { aBoolean: false, aBool: true, aDate: "2024-02-29", aDatetime: leapDay, aJson: { b: [1, null] } },
};

const expectedWarnings = {
  postgres: ["unknown-type public.sample.a_composite"],
  mysql: [],
  sqlite: [
    ...["big", "bigint", "int8"].map((type) => `sequelize-lossy-column sample.a_${type}`),
    "unknown-type sample.a_other",
  ],
};

/** `bulkCreate` writes values into the statement where `create` binds them, so it is a path of its own. */
async function copyInBulk({ classes }: LoadedSequelize, entity: string) {
  const rows = await classes[entity]!.findAll();
  await classes[entity]!.destroy({ where: {} });
  await classes[entity]!.bulkCreate(rows.map((row) => row.get()));
}

/** As an application would that makes its own instance, with no options. */
async function readWithOwnInstance({ sequelize, classes, initModels }: LoadedSequelize, url: string) {
  const Own = sequelize.constructor as typeof Sequelize;
  const own = new Own(url, { logging: false });
  initModels(own);
  const row = await classes.Sample!.findByPk(1);
  await own.close();
  return row!.get();
}

describeSchemas(casesFavouring("sqlite", "all-types"), ({ generate, expectConformance, database }) => {
  test("loses no value", async () => {
    const { dialect } = database();
    const project = await generate(sequelize, "schema");
    const report = await expectConformance(project, async (orm) => {
      expect(await orm.find("Sample", { where: { id: [1] } })).toMatchObject([expected[dialect]]);
      for (const { name } of project.model.entities.filter(({ readOnly }) => !readOnly)) {
        const before = await orm.find(name);
        await inSavepoint(orm, async () => {
          await orm.run(copyInBulk, name);
          expect(await orm.find(name)).toEqual(before);
        });
      }
    });
    // Outside the harness's transaction, for which a second connection to PGlite would wait.
    const ownRow = await withSession(project, (orm) => orm.run(readWithOwnInstance, database().url));
    expect(ownRow).toMatchObject(expected[dialect]);
    expect([...report.diff, ...report.leftAlone]).toEqual([]);
    const warned = project.warnings.filter(({ code }) => /^(unknown-type|sequelize)/.test(code));
    expect(warned.map(({ code, object }) => `${code} ${object}`).sort()).toEqual(expectedWarnings[dialect]);
  });
});

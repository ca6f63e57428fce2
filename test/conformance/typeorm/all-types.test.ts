import { expect, test } from "vitest";
import { fixtureCases } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import { typeorm } from "./adapter.js";
import { enginesOfRun, pairedRuns } from "./runs.js";

const bytes = Buffer.from([0, 255, 16]);

// The harness proves that every value has its declared type and is written back unchanged. These are the values
// that could be wrong in both directions alike.
const expected = {
  postgres: {
    aBigint: "9223372036854775807",
    aDecimal: "12345678901234567890.0123456789",
    aBoolean: false,
    aBytea: bytes,
    aDate: "2024-02-29",
    aTime: "23:59:59.999999",
    aTimestamp: new Date("2024-02-29T23:59:59.123Z"),
    aTimestamptz: new Date("2024-02-29T23:59:59.123Z"),
    aInterval: { months: -10, days: 3, hours: -4, minutes: -5, seconds: -6, milliseconds: -789 },
    aJson: { b: [1, null] },
    aJsonb: "text",
    aHstore: { 'a "b"': "c", d: null },
    aEnum: "very cross",
  },
  mysql: {
    aBoolean: false,
    aUnsigned: "18446744073709551615",
    aDecimal: "12345678901234567890.0123456789",
    aVarchar: "naïve 名前 🎈",
    aBinary: bytes,
    aDate: "2024-02-29",
    aTime: "-838:59:59",
    aDatetime3: new Date("2024-02-29T23:59:59.123Z"),
    aJson: { b: [1, null] },
    aEnum: "1",
    aSet: ["a", "b c"],
    aPoint: "POINT(1.5 -2)",
  },
  sqlite: {
    aBigint: 9007199254740991,
    aDecimal: 1234.56,
    aBoolean: false,
    aBool: true,
    aBlob: bytes,
    aDate: "2024-02-29",
    aDatetime: new Date("2024-02-29T23:59:59.123Z"),
    aTimestamp: new Date("1999-12-31T00:00:01Z"),
    aJson: { b: [1, null] },
  },
};

const expectedWarnings = {
  postgres: [
    "typeorm-unwritable-column public.array_sample.a_jsonb",
    "unknown-type public.sample.a_composite",
  ],
  mysql: [],
  sqlite: ["unknown-type sample.a_other"],
};

describeSchemas(
  fixtureCases("all-types", enginesOfRun("postgres")),
  ({ generate, expectConformance, database }, { engine }) => {
    test.for(pairedRuns(engine))("$title in $style style loses no value", async ({ adapter, style }) => {
      const { dialect } = database();
      const project = await generate(adapter, style);
      const report = await expectConformance(project, async (orm) => {
        expect(await orm.find("Sample", { where: { id: [1] } })).toMatchObject([expected[dialect]]);
      });
      expect(report.diff).toEqual([]);
      // Their domains and unknown types are beyond TypeORM's migrations.
      const leftAlone = dialect === "postgres" ? ["array_sample", "sample"] : [];
      if (dialect !== "sqlite") expect(report.leftAlone.toSorted()).toEqual(leftAlone);
      // What is warned of is not written back, so nothing may be warned of that could be.
      const warned = project.warnings.filter(({ code }) => /unknown-type|unwritable/.test(code));
      const isLegacy = dialect === "postgres" && adapter.target.version === "0.3";
      const legacy = (isLegacy ? ["point", "circle"] : []).map(
        (type) => `typeorm-unwritable-column public.sample.a_${type}`,
      );
      expect(warned.map(({ code, object }) => `${code} ${object}`).sort()).toEqual(
        [...expectedWarnings[dialect], ...legacy].sort(),
      );
    });

    if (engine !== "sqlite") return;

    test("an integer that the config types as a string keeps all 64 bits", async () => {
      const project = await generate(typeorm, "schema", { types: { bigint: "string" } });
      await expectConformance(project, async (orm) => {
        await orm.save({ $class: "Sample", id: 3, aBigint: "9223372036854775807" });
        expect(await orm.find("Sample", { where: { aBigint: ["9223372036854775807"] } })).toMatchObject([
          { id: 3, aBigint: "9223372036854775807" },
        ]);
        expect(await orm.query("SELECT quote(a_bigint) AS stored FROM sample WHERE id = 3")).toEqual([
          { stored: "9223372036854775807" },
        ]);
      });
    });
  },
);

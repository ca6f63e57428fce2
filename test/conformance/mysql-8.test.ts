import { expect, test } from "vitest";
import { hasServer } from "../support/databases.js";
import { conformPlainly } from "./conform.js";
import { adapters, mikroOrm6 } from "./mikro-orm/adapter.js";
import { fixtureCases } from "./schemas.js";
import { sequelize } from "./sequelize/adapter.js";
import { describeSafeguarded } from "./suite.js";
import { legacyTypeorm, typeorm } from "./typeorm/adapter.js";

const runs = [typeorm, legacyTypeorm, ...adapters, sequelize].map((adapter, at) => ({
  adapter,
  title: adapter.title,
  style: adapter.styles[at % adapter.styles.length]!,
}));

describeSafeguarded(
  fixtureCases("mysql-8", hasServer.mysql8 ? ["mysql8"] : []),
  ({ generate, expectConformance }) => {
    test.for(runs)("$title in $style style keeps the laws", async ({ adapter, style }) => {
      const project = await generate(adapter, style);
      const report = await expectConformance(project);
      // MikroORM cannot write half of a foreign key as null, nor version 6 a relation to a unique column.
      const isRefusable = (one: string) =>
        (adapters.includes(adapter) && /^(change Van\.(region|depotNumber)|insert Van)/.test(one)) ||
        (adapter === mikroOrm6 && /^(un)?link (Crate|Batch)/.test(one));
      expect(report.refused.filter((one) => !isRefusable(one))).toEqual([]);
      expect(report.diff).toEqual([]);
      expect(report.unseeded).toEqual([]);

      const { problems } = await conformPlainly(project, { isCompiled: true });
      // docs/rows.md lists this: without `legacySpatialSupport: false`, 0.3 calls a function that MySQL 8 lacks.
      const known =
        adapter === legacyTypeorm ? [expect.stringMatching(/^read Place: .*AsText does not exist/)] : [];
      expect(problems, problems.join("\n")).toEqual(known);
    });
  },
);

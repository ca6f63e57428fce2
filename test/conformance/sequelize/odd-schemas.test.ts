import { expect, test } from "vitest";
import type { Config } from "../../../src/index.js";
import { hasServer } from "../../support/databases.js";
import { isFullRun } from "../../support/full-run.js";
import { fixture } from "../../support/schemas.js";
import { fixtureCases, onMysql } from "../schemas.js";
import type { Session } from "../session.js";
import { describeSchemas } from "../suite.js";
import { sequelize } from "./adapter.js";
import { casesFavouring } from "./cases.js";
import { expectMethods } from "./methods.js";

describeSchemas(
  onMysql("mysql8", casesFavouring("sqlite", "hostile-names")),
  ({ generate, expectConformance }, { engine }) => {
    test("conforms", async () => {
      const project = await generate(sequelize, "schema");
      // On MySQL 5.7 the driver drops the connection over the column `__proto__`, in the query that checks the methods.
      const methods = engine === "mysql57" ? undefined : (orm: Session) => expectMethods(project, orm);
      const report = await expectConformance(project, methods);
      expect(report.diff).toEqual([]);
      const warned = project.warnings.filter(({ code }) => code.startsWith("sequelize"));
      expect(warned).toMatchObject([
        { code: "sequelize-unreachable-column", object: expect.stringContaining("quoted.say") },
      ]);
      const { length } = project.model.entities;
      expect(report.counts).toEqual({ entities: length, navigations: 36, written: length });
    });
  },
);

describeSchemas(
  onMysql("mysql57", casesFavouring("postgres", "oddities")),
  ({ generate, expectConformance }, { engine }) => {
    test("conforms, and gives a new row the defaults that SQL gives it", async () => {
      const project = await generate(sequelize, "schema", { safeguards: ["readBackDefaults"] });
      const report = await expectConformance(project, async (orm) => {
        await expectMethods(project, orm);
        const created = await orm.save({ $class: "Setting" });
        const stored = await orm.find("Setting");
        expect(created).toEqual(stored[1]);
        const varying = /^(id|token|ticket|day|at[A-Z]\w+)$/;
        const [bySql, byOrm] = stored.map((row) =>
          Object.entries(row).filter(([name]) => !varying.test(name)),
        );
        expect(byOrm).toEqual(bySql);
      });
      // sync() overlooks a system-versioned table, and sends a statement that does nothing.
      const harmless =
        engine === "mysql" ? [expect.stringMatching(/^CREATE TABLE IF NOT EXISTS `price`/)] : [];
      expect(report.diff).toEqual(harmless);
      // It also fails on reading some of PostgreSQL's indexes, whatever the mapping says.
      expect(report.leftAlone).toEqual(engine === "postgres" ? ["booking"] : []);
    });
  },
);

describeSchemas(
  isFullRun && hasServer.mysql ? fixtureCases("legacy", ["mysql"]) : [],
  ({ generate, expectConformance }) => {
    test("conforms", async () => {
      await expectConformance(await generate(sequelize, "schema"));
    });
  },
);

describeSchemas(onMysql("mysql", casesFavouring("sqlite", "keys")), ({ generate, expectConformance }) => {
  test("conforms", async () => {
    const project = await generate(sequelize, "schema");
    const { refused } = await expectConformance(project, (orm) => expectMethods(project, orm));
    expect(refused).toEqual([]);
  });
});

const combinedConfig: Config = {
  inheritance: [
    {
      strategy: "table-per-hierarchy",
      table: "pet",
      discriminator: "sort",
      subclasses: {
        Cat: { value: "cat" },
        Dog: {
          value: "dog",
          columns: ["legs", "paws", "friend_id"],
          referencedBy: [{ table: "pet_toy", columns: ["pet_id"] }],
        },
      },
    },
    { strategy: "table-per-concrete-class", name: "Made", tables: ["pet", "toy"] },
  ],
  naming: { propertyCase: "preserve" },
};

const combined = onMysql("mysql57", casesFavouring("sqlite", "sequelize")).map((schema) => ({
  ...schema,
  script: () => fixture("sequelize", "combinations"),
}));

describeSchemas(combined, ({ generate, expectConformance }) => {
  test("hierarchies, links and missing keys conform together", async () => {
    const project = await generate(sequelize, "schema", combinedConfig);
    const report = await expectConformance(project, (orm) => expectMethods(project, orm));
    expect([...report.diff, ...report.leftAlone]).toEqual([]);
  });
});

const script = () => `
  CREATE TABLE page (id char(36) NOT NULL DEFAULT uuid() PRIMARY KEY, body json, tags text CHECK (json_valid(tags)));
  CREATE VIEW page_body AS SELECT body FROM page;
  INSERT INTO page (body, tags) VALUES ('{"a": 1}', '["b"]');`;

describeSchemas(
  hasServer.mysql ? [{ name: "json", engine: "mysql", script }] : [],
  ({ generate, expectConformance }) => {
    test("what MariaDB sends as JSON is typed so, and a key with a default comes back", async () => {
      await expectConformance(await generate(sequelize, "schema"), async (orm) => {
        expect(await orm.find("PageBody")).toMatchObject([{ body: { a: 1 } }]);
        const created = await orm.save({ $class: "Page", tags: ["c"] });
        expect(await orm.find("Page", { where: { id: [created.id] } })).toEqual([{ ...created, body: null }]);
      });
    });
  },
);

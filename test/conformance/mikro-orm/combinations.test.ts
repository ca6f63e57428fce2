import { expect, test } from "vitest";
import type { Config } from "../../../src/index.js";
import type { Instance } from "../adapter.js";
import type { GraphCase } from "../graphs.js";
import { fixtureCases } from "../schemas.js";
import { describeSchemas, expectGraphsSaved } from "../suite.js";
import { takeTurns } from "./runs.js";

const category = { category: "job" };
const referencedBy = [{ table: "circle_team", columns: ["circle_id"] }];

const config: Config = {
  inheritance: [
    { strategy: "table-per-type", table: "hr.party", subtypes: ["hr.human"] },
    { strategy: "table-per-type", table: "hr.human", subtypes: ["hr.worker"] },
    {
      strategy: "table-per-concrete-class",
      name: "Stamped",
      tables: ["hr.skill", "team"],
      columns: ["created"],
    },
    {
      strategy: "table-per-hierarchy",
      table: "shape",
      discriminator: "kind",
      subclasses: {
        Square: { value: "square" },
        Circle: { value: "circle", columns: ["radius"], referencedBy },
      },
    },
  ],
  relations: {
    polymorphic: [
      {
        table: "tag",
        idColumn: "item_id",
        typeColumn: "kind",
        owners: [
          { table: "org", value: 1 },
          { table: "team", value: 2, kind: "one-to-one" },
        ],
      },
    ],
    references: [
      { table: "job", columns: ["status_code"], target: "status", where: category },
      {
        table: "job",
        columns: ["priority_code"],
        target: "priority",
        targetColumns: ["code"],
        where: category,
      },
    ],
  },
  tables: { team: { navigations: { org: { omit: "this" } } } },
};

function graphsFor(is7: boolean): GraphCase[] {
  const party = { org: { $class: "Org", slug: "new" } };
  const human: Instance = { $class: "Human", born: "1999-01-02", party: { $class: "Party", ...party } };
  return [
    {
      title: "three levels of table per type",
      graph: { $class: "Worker", wage: "7.50", ...(is7 ? { born: human.born, ...party } : { human }) },
      sql: `SELECT w.wage, h.born::text FROM hr.worker w JOIN hr.human h USING (id) JOIN hr.party p USING (id)
        JOIN org o ON o.id = p.org_id WHERE o.slug = 'new'`,
      rows: [{ wage: "7.50", born: "1999-01-02" }],
    },
    {
      title: "a collection whose owning side is left out",
      graph: { $class: "Org", slug: "new", teams: [{ $class: "Team" }] },
      sql: "SELECT o.slug FROM team t JOIN org o ON o.id = t.org_id WHERE t.id > 1",
      rows: [{ slug: "new" }],
    },
    {
      title: "an owner whose key has another type than the column",
      graph: { $class: "Tag", team: { $class: "Team", id: 50 } },
      sql: "SELECT kind FROM tag WHERE item_id = 50",
      rows: [{ kind: 2 }],
    },
  ];
}

// Decorators come first: their import cycles could run an `extends` too early.
const runs = takeTurns({ plain: 1, full: 2, start: 1 });

describeSchemas(fixtureCases("mikro-orm", ["postgres"]), ({ generate, expectConformance }) => {
  test.for(runs())("$title in $style style conforms", async ({ adapter, style, is7 }) => {
    const report = await expectConformance(await generate(adapter, style, config), async (orm) => {
      const classesOf = async (entity: string) => (await orm.find(entity)).map(({ $class }) => $class).sort();
      expect(await classesOf("Shape")).toEqual(["Circle", "Square"]);
      expect(await classesOf("Party")).toEqual(
        is7 ? ["Human", "Party", "Worker"] : ["Party", "Party", "Party"],
      );
      await expectGraphsSaved(orm, graphsFor(is7));
    });
    expect(report.diff).toEqual([]);
  });
});

import { expect, test } from "vitest";
import { isFullRun } from "../../support/full-run.js";
import { conform } from "../conform.js";
import { fixtureCases } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import { typeorm } from "./adapter.js";
import { edit as spoil } from "./edit.js";

describeSchemas(fixtureCases("shapes", isFullRun ? ["postgres"] : []), ({ generate }) => {
  test("the harness finds each kind of fault in spoilt output", async () => {
    const project = await generate(typeorm, "schema");
    spoil(project, "sales-order.ts", "total!: string", "total!: number");
    spoil(
      project,
      "receivable.schema.ts",
      '{ type: "varchar", name: "bank_code"',
      '{ update: false, insert: false, type: "varchar", name: "bank_code"',
    );
    spoil(project, "person.schema.ts", 'joinColumn: { name: "best_food_id"', 'joinColumn: { name: "id"');
    spoil(project, "device.schema.ts", 'inverseSide: "device",', 'inverseSide: "device", nullable: false,');
    spoil(project, "food.schema.ts", "length: 40", "length: 41");
    spoil(project, "car.schema.ts", "length: 40", 'length: 40, default: "x"');
    const entities = project.model.entities.map((entity) =>
      entity.name === "Employee" || entity.name === "Company" ? { ...entity, navigations: [] } : entity,
    );
    const { problems } = await conform({ ...project, model: { ...project.model, entities } });
    const faults = [
      /^types: .*SalesOrder\["total"\]/s,
      /^(change|insert) Receivable/,
      /^navigation Person\.bestFood by join:/,
      /^navigation Device\.vehicle by join: \d+ rows for/,
      /^diff drops data: .*"food"/,
      /^diff with no warning: .*"car"/,
      /^foreign key of public\.employee on company_id/,
    ];
    expect(faults.filter((fault) => !problems.some((problem) => fault.test(problem)))).toEqual([]);
  });

  test("the harness refuses output that does not compile", async () => {
    const project = await generate(typeorm, "schema");
    spoil(project, "bank.ts", "export class", 'import { Car } from "./car.js";\nexport class');
    await expect(conform(project)).rejects.toThrow(/does not compile.*'Car' is declared but/s);
  });
});

const oneTableForEachLaw = `
create table misread(id int primary key, label text not null);
create table shelf(aisle int, bay int, primary key(aisle, bay));
create table box(id int primary key, aisle int not null, bay int not null, foreign key(aisle, bay) references shelf);
create table rewritten(id int primary key, label text not null);
create table frozen(id int primary key, label text not null);
create table numbered(id serial primary key, label text not null);
create table basket(id int primary key);
create table apple(id int primary key, basket_id int references basket);
insert into shelf values (1,2),(2,1),(3,3); insert into box values (1,1,2),(2,2,1),(3,3,3);`;

describeSchemas(
  [{ name: "six laws", engine: "postgres", script: () => oneTableForEachLaw }],
  ({ generate }) => {
    test("each law can fail, and a swapped join column fails one", async () => {
      const project = await generate(typeorm, "schema", { safeguards: "all" });
      const label = 'label: { type: "text"';
      const same = "(value) => value";
      spoil(
        project,
        "misread.schema.ts",
        label,
        `${label}, transformer: { from: () => "other", to: ${same} }`,
      );
      spoil(project, "box.schema.ts", 'referencedColumnName: "bay"', "referencedColumnName: 'aisle'");
      spoil(project, "box.schema.ts", 'referencedColumnName: "aisle"', "referencedColumnName: 'bay'");
      spoil(
        project,
        "rewritten.schema.ts",
        label,
        `${label}, transformer: { from: ${same}, to: () => String(Math.random()) }`,
      );
      spoil(project, "frozen.schema.ts", label, `${label}, update: false`);
      spoil(project, "numbered.schema.ts", "generated: true,", "");
      spoil(
        project,
        "apple.schema.ts",
        'inverseSide: "apples",',
        'inverseSide: "apples", orphanedRowAction: "delete",',
      );
      spoil(
        project,
        "support/typeorm/relations.ts",
        "isEdited === (related === null)",
        "isEdited || related",
      );
      const { problems } = await conform(project);
      const faults = [
        /^read Misread:/,
        /^navigation Box\.shelf by join:/,
        /^unchanged save of Rewritten:/,
        /^change Frozen\.label:/,
        /^insert Numbered: the object is not as stored/,
        /^repoint Apple\.basket:/,
        /^unlink Basket\.apples:/,
      ];
      expect(faults.filter((fault) => !problems.some((problem) => fault.test(problem)))).toEqual([]);
    });
  },
);

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { conform } from "../conform.js";
import type { Project } from "../project.js";
import { fixtureCases } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import { typeorm } from "./adapter.js";

function spoil({ folder }: Project, file: string, right: string, wrong: string) {
  const path = join(folder, "src", file);
  const text = readFileSync(path, "utf8");
  expect(text).toContain(right);
  writeFileSync(path, text.replace(right, wrong));
}

describeSchemas(fixtureCases("shapes", ["postgres"]), ({ generate }) => {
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
      /^write Receivable:/,
      /^navigation Person\.bestFood:/,
      /^navigation Device\.vehicle: 1 rows for 2/,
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

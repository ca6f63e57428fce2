import { expect, test } from "vitest";
import { editions } from "../../src/config/editions.js";
import { engines } from "../support/databases.js";
import { expectedNavigations, fixture } from "../support/schemas.js";
import { catalogFrom, run } from "./support.js";

test.each(engines)("the shapes give the expected navigations, accessors and enums on %s", async (engine) => {
  const catalog = await catalogFrom(engine, fixture("shapes", engine));
  const { model, warnings } = run(catalog, {}, editions[2]);
  expect(run(catalog, {}, editions[1]).model).toEqual(model);
  const lines = model.entities.flatMap((entity) =>
    entity.navigations.map(({ name, kind, target }) => [entity.name, name, kind, target].join("\t")),
  );
  expect(lines.sort()).toEqual(expectedNavigations());
  expect(model.entities.flatMap((entity) => entity.accessors)).toEqual([
    { kind: "through-link", name: "driver", target: "Driver", path: ["carDriver", "driver"] },
    { kind: "through-link", name: "car", target: "Car", path: ["carDriver", "car"] },
  ]);
  expect(model.enums).toEqual([
    { name: "EmployeeKind", valuesName: "employeeKindValues", values: ["contract", "daily"] },
  ]);
  expect(warnings).toEqual([]);
});

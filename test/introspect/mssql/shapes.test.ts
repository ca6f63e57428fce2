import { expect, it } from "vitest";
import { run } from "../../normalize/support.js";
import { expectedNavigations, fixture } from "../../support/schemas.js";
import { catalogFor } from "../database.js";

it("gives the navigations and the enum of the shapes through SQL Server", async () => {
  const { model, warnings } = run(await catalogFor("mssql", fixture("shapes", "mssql")));
  const found = model.entities.flatMap(({ name: entity, navigations }) =>
    navigations.map(({ name, kind, target }) => `${entity}\t${name}\t${kind}\t${target}`),
  );
  expect(found).toHaveLength(60);
  expect(found.sort()).toEqual(expectedNavigations());
  expect(model.enums.map(({ values }) => values.toSorted())).toEqual([["contract", "daily"]]);
  expect(warnings).toEqual([]);
});

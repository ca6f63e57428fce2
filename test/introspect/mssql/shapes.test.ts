import { expect, it } from "vitest";
import { readSource } from "../../../src/introspect/read-source.js";
import { run } from "../../normalize/support.js";
import { expectedNavigations, fixture } from "../../support/schemas.js";
import { databaseFor } from "../database.js";

it("gives the navigations and the enum of the shapes through SQL Server", async () => {
  const { url } = await databaseFor("mssql", fixture("shapes", "mssql"));
  const { model, warnings } = run(await readSource(url, { timeoutSeconds: 120, cwd: process.cwd() }));
  const found = model.entities.flatMap(({ name: entity, navigations }) =>
    navigations.map(({ name, kind, target }) => `${entity}\t${name}\t${kind}\t${target}`),
  );
  expect(found).toHaveLength(60);
  expect(found.sort()).toEqual(expectedNavigations());
  expect(model.enums.map(({ values }) => values.toSorted())).toEqual([["contract", "daily"]]);
  expect(warnings).toEqual([]);
});

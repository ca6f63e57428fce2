import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate, type Config } from "../../src/index.js";
import { serializeSnapshot } from "../../src/introspect/snapshot/serialize-snapshot.js";
import { catalogOf, run, table } from "../normalize/support.js";
import { fromRoot } from "../support/paths.js";
import { readFiles } from "../support/scratch.js";
import { typeErrors, userProject } from "../support/user-project.js";

const tables = [
  table("crm.customer", ["id pk", "profile jsonb", "region_id >region"]),
  table("crm.contact", ["id pk", "customer_id >crm.customer"]),
  table("support.ticket", ["id pk", "contact_id >crm.contact"]),
  table("region"),
];

const files = ({ model }: ReturnType<typeof run>) => model.entities.map(({ fileName }) => fileName);
const naming = { schemaFolders: true };

test("each schema gets a folder, unless it is only the name of the database", () => {
  const inFolders = ["crm/contact", "crm/customer", "public/region", "support-schema/ticket"];
  expect(files(run(tables, { naming }))).toEqual(inFolders);
  expect(files(run(tables, { naming }, { kept: run(tables).kept }))).toEqual(inFolders);
  expect(files(run(catalogOf(tables, "mysql"), { naming }))).toContain("region");
  expect(files(run([table("con.a"), table("a/b.b"), table("?.c")], { naming }))).toEqual([
    "con-schema/a",
    "a-b/b",
    "schema/c",
  ]);
});

test("files in folders import each other, the support code and the user's types", async () => {
  const cwd = userProject({
    "tsconfig.json": readFileSync(fromRoot("examples/tsconfig.json")),
    "types.ts": "export interface Profile { age: number }",
    "schema.json": serializeSnapshot(catalogOf(tables)),
  });
  const all: Config[] = [
    { target: "typeorm" },
    { target: "typeorm", style: "decorators" },
    { target: "mikro-orm" },
    { target: "sequelize" },
  ];
  for (const [position, choice] of all.entries()) {
    await generate({
      ...choice,
      cwd,
      source: "schema.json",
      out: `out${position}`,
      naming,
      types: { jsonb: { type: "Profile", from: "../types.js" } },
      tables: { "crm.contact": { file: "crm/people/contact" } },
    });
  }
  const customer = readFiles(join(cwd, "out0"))["crm/customer.ts"];
  for (const specifier of ["../../types.js", "../public/region.js", "./people/contact.js"])
    expect(customer).toContain(`from "${specifier}"`);
  expect(await typeErrors(cwd)).toBe("");
});

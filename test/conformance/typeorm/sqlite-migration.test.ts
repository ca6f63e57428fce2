import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { introspect } from "../../../src/index.js";
import { fixture } from "../../support/schemas.js";
import { temporaryDatabase } from "../../support/temporary-database.js";
import { withSession } from "../conform.js";
import { generateProject } from "../project.js";
import { typeorm, type LoadedTypeOrm } from "./adapter.js";

async function parcelIn(source: string) {
  const { columns, foreignKeys, checks, indexes } = (await introspect(source)).tables.find(
    ({ name }) => name === "parcel",
  )!;
  return {
    columns: columns.map(({ name }) => name),
    foreignKeys,
    checks: checks.map(({ expression }) => expression).sort(),
    uniques: indexes.map(({ parts }) => parts.map(({ column }) => column).join()).sort(),
  };
}

test("a column that the user adds rebuilds only its table, which keeps its rows and constraints", async () => {
  const database = await temporaryDatabase("sqlite", fixture("oddities", "sqlite"));
  const project = await generateProject(typeorm, "decorators", database.url, {
    safeguards: ["keepToMapping", "recogniseSqliteTables", "sqliteValues"],
  });
  const path = join(project.folder, "src/parcel.ts");
  const added =
    'export class Parcel {\n  @Column({ type: "text", nullable: true })\n  note!: string | null;\n';
  writeFileSync(path, readFileSync(path, "utf8").replace("export class Parcel {\n", added));
  const before = await parcelIn(database.url);

  await withSession(project, async (orm) => {
    expect((await orm.diff()).filter((statement) => !statement.includes("parcel"))).toEqual([]);
    const migrate = async ({ dataSource }: LoadedTypeOrm, statements: string[]) => {
      for (const statement of statements) await dataSource.query(statement);
    };
    await orm.run(migrate, await orm.diff());
    expect(await orm.diff()).toEqual([]);
  });
  expect(await parcelIn(database.url)).toEqual({ ...before, columns: [...before.columns, "note"] });
  expect(await database.query("SELECT code, weight FROM parcel")).toEqual([{ code: "abcd", weight: 2 }]);
});

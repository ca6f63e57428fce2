import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { typeorm } from "../conformance/typeorm/adapter.js";
import { isFullRun } from "../support/full-run.js";
import { fromRoot } from "../support/paths.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { mikro6, mikro7 } from "./adapters.js";
import { projectWithMigrations } from "./commands.js";
import { stateOf } from "./state.js";

const script = (name: string) => readFileSync(fromRoot("fixtures", `${name}.sql`), "utf8");

const titled = <T extends { title: string }>(...adapters: T[]) =>
  adapters.map((one) => [one.title, one] as const);

describe.runIf(isFullRun)("what a migration once dropped", () => {
  test.for(titled(typeorm, mikro6, mikro7))(
    "%s leaves periods and other oddities as they are",
    async ([, adapter]) => {
      const database = await temporaryDatabase(
        "postgres18",
        script("cases/period-key") + script("migrations/oddities"),
      );
      const project = await projectWithMigrations(adapter, database.url);
      expect(await project.create()).toBe("");
      const leftAlone = project.warnings.filter(({ code }) => code.endsWith("-table-left-alone"));
      const ofPeriods = leftAlone
        .filter(({ message }) => message.includes("period"))
        .map(({ object }) => object);
      expect(ofPeriods.sort()).toEqual(["public.booking", "public.room", "public.stay", "public.tariff"]);
      const managed = ["public.job", "public.cache", "public.pair", "public.parent", "public.packed_index"];
      expect(leftAlone.filter(({ object }) => managed.includes(object))).toEqual([]);
    },
  );

  test.for(titled(mikro6, mikro7))(
    "%s keeps the tables of other tenants, and of later ones",
    async ([, adapter]) => {
      const database = await temporaryDatabase("postgres", script("cases/tenant-twins"));
      const project = await projectWithMigrations(adapter, database.url, { schemas: ["public"] });
      expect(project.warnings).toMatchObject([{ code: "mikro-orm-schema-ignored", object: "tenant_b" }]);
      expect(project.leftAlone?.tables).toBe(0);
      const update = await project.run("schema:update", "--dump", "--config", "dist/cli.js");
      expect(update.output).toMatch(/up-to-date/);
      await database.exec("CREATE SCHEMA tenant_c; CREATE TABLE tenant_c.bill (LIKE bill)");
      expect(await project.create()).toBe("");
    },
  );

  test.for(titled(mikro6, mikro7))(
    "%s finds the tables of a default schema other than public",
    async ([, adapter]) => {
      const database = await temporaryDatabase("postgres", script("cases/search-path"));
      const project = await projectWithMigrations(adapter, database.url);
      project.edit("bill.schema.ts", "properties: {", '$& note: { type: "text", nullable: true },');
      expect((await project.create()).match(/(?<=addSql\(`).*(?=`)/g)).toEqual([
        expect.stringMatching(/^alter table "app"."bill" add (column )?"note" text null;$/),
      ]);
    },
  );

  test("MikroORM survives an old snapshot, an initial migration and a config's own schemaGenerator", async () => {
    const tables = "CREATE TABLE note (id int PRIMARY KEY); CREATE TABLE draft (id int PRIMARY KEY)";
    const database = await temporaryDatabase("mysql", tables);
    const project = await projectWithMigrations(mikro6, database.url, { exclude: ["draft"] });
    const before = await stateOf(database);
    const migrations = join(project.folder, "src/migrations");
    rmSync(migrations, { recursive: true });
    project.edit("cli.ts", "extensions:", "schemaGenerator: { disableForeignKeys: false }, $&");
    expect(await project.run("migration:create", "--initial", "--config", "dist/cli.js")).toMatchObject({
      status: 0,
    });

    // As in a folder of the last release, `migration:up` writes a snapshot with every table.
    project.edit("orm-options.ts", "snapshot: false", "snapshot: true");
    expect(await project.run("migration:create", "--blank", "--config", "dist/cli.js")).toMatchObject({
      status: 0,
    });
    await project.apply();
    const snapshot = readdirSync(migrations).find((name) => name.startsWith(".snapshot"));
    expect(readFileSync(join(migrations, snapshot!), "utf8")).toContain('"draft"');
    project.edit("orm-options.ts", "snapshot: true", "snapshot: false");

    expect(await project.create()).toBe("");
    expect(await stateOf(database)).toEqual(before);
  });
});

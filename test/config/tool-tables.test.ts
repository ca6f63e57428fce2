import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { selectTables } from "../../src/api/select.js";
import type { Table } from "../../src/catalog/table.js";
import { editions } from "../../src/config/editions.js";
import { generate, introspect, type Config, type GenerateResult } from "../../src/index.js";
import { serializeSnapshot } from "../../src/introspect/snapshot/serialize-snapshot.js";
import { catalogOf, table } from "../normalize/support.js";
import { readFiles, scratchFolder } from "../support/scratch.js";

function select(tables: Table[], config: Config = {}) {
  const selection = selectTables(catalogOf(tables), { ...config, defaults: editions[2] });
  return { ...selection, names: selection.tables.map(({ schema, name }) => `${schema}.${name}`) };
}

const tableOf = (spec: string) => table(spec.split(" ")[0]!, spec.split(" ").slice(1));

test("a glob takes any character, in any case where none matches with it", () => {
  expect(select([table("x\ny/z"), table("b")], { include: ["X*"] }).names).toEqual(["public.x\ny/z"]);
});

describe("the tables of migration tools", () => {
  test.each([
    "migrations id timestamp name",
    "typeorm_metadata type database schema table name value",
    "mikro_orm_migrations id name executed_at",
    "SequelizeMeta name",
    "knex_migrations_lock index is_locked",
    "_prisma_migrations id checksum",
    "drizzle.__drizzle_migrations id hash created_at",
    "schema_migrations version",
    "schema_migrations dirty version",
    "ar_internal_metadata key value",
    "django_migrations id app name applied",
    "alembic_version version_num",
    "schema_version installed_rank version script checksum installed_by success",
    "our_changelog ID AUTHOR FILENAME DATEEXECUTED ORDEREXECUTED MD5SUM",
    "__EFMigrationsHistory MigrationId ProductVersion",
    "migrations id migration batch",
  ])("%s is left out", (spec) => {
    expect(select([table("bird"), tableOf(spec)]).names).toEqual(["public.bird"]);
  });

  test.each([
    "migrations id timestamp name bird_id",
    "bird_migrations id timestamp name",
    "changelog id description",
    "version version",
    "django_session session_key",
    "auth.users id email encrypted_password",
    "storage.objects id bucket_id",
  ])("%s is the application's own", (spec) => {
    expect(select([table("bird"), tableOf(spec)])).toMatchObject({ names: { length: 2 }, warnings: [] });
  });

  const tables = [table("bird"), table("knex_migrations"), table("knex_migrations_lock")];

  test("are named in one warning, and come back with a glob that is aimed at them", () => {
    expect(select(tables).warnings).toMatchObject([
      { code: "bookkeeping-tables-left-out", object: "public.knex_migrations, public.knex_migrations_lock" },
    ]);
    expect(select(tables, { include: ["public.*"] }).names).toEqual(["public.bird"]);
    expect(select(tables, { include: ["*", "knex_migrations"] }).names).toEqual([
      "public.bird",
      "public.knex_migrations",
    ]);
    expect(select(tables, { include: ["knex_*"] })).toMatchObject({ names: { length: 2 }, warnings: [] });
    expect(select(tables, { exclude: ["knex_*"] }).warnings).toEqual([]);
    expect(() => select(tables.slice(1))).toThrow("The only tables are those of migration tools");
  });

  test("stay in a snapshot, in edition 1, and in a folder that has them", async () => {
    const cwd = scratchFolder({ "db.json": serializeSnapshot(catalogOf(tables)) });
    const options = { cwd, source: "db.json", out: "out" };
    expect((await introspect(options)).tables).toHaveLength(3);
    expect((await generate({ ...options, dryRun: true })).model.entities).toHaveLength(1);
    for (const edition of [1, undefined, 2] as const) {
      const { model, warnings } = await generate({ ...options, edition });
      expect(model.entities).toHaveLength(3);
      expect(warnings.map(({ code }) => code)).not.toContain("bookkeeping-tables-left-out");
    }
  });
});

describe("the schemas of platforms", () => {
  const tables = [
    table("auth.users", ["id pk", "instance_id >auth.instances", "aud", "raw_user_meta_data"]),
    table("auth.instances"),
    table("auth.schema_migrations", ["version pk"]),
    table("crdb_internal.jobs"),
    table("profiles", ["id pk >auth.users"]),
    table("storage.objects", ["id pk", "bucket_id", "owner >auth.users", "last_accessed_at"]),
  ];

  test("are left out, but for the tables that the user's point at", () => {
    const { names, warnings } = select(tables);
    expect(names).toEqual(["auth.users", "public.profiles"]);
    expect(warnings).toMatchObject([
      { code: "platform-schemas-left-out", object: "auth, crdb_internal, storage" },
    ]);
    expect(warnings[0]!.message).toContain("Supabase and CockroachDB, except auth.users");
    expect(select(tables, { exclude: ["auth.users"] }).names).toEqual(["public.profiles"]);
    const references = [{ table: "profiles", columns: ["id"], target: "storage.objects" }];
    expect(select(tables, { relations: { references } }).names).toContain("storage.objects");
  });

  test("come back when they are asked for", () => {
    expect(select(tables, { include: ["*", "storage.*"] }).names).toContain("storage.objects");
    expect(select(tables, { schemas: ["public", "auth"] }).names).toContain("auth.instances");
    expect(select(tables, { schemas: ["*"] }).names).toHaveLength(2);
  });

  const entitiesOf = ({ model }: GenerateResult) =>
    model.entities.map(({ name, external, navigations }) => [
      name,
      external,
      navigations.map((one) => one.name),
    ]);

  test("give the same files under --schema public, and on the next run", async () => {
    const cwd = scratchFolder({ "db.json": serializeSnapshot(catalogOf(tables)) });
    const options = { cwd, source: "db.json", out: "public", schemas: ["public"] };
    const result = await generate(options);
    expect(entitiesOf(result)).toEqual([
      ["AuthUser", true, ["profile"]],
      ["Profile", undefined, ["authUser"]],
    ]);
    expect(result.warnings.filter(({ object }) => object.startsWith("auth"))).toMatchObject([
      { code: "platform-schemas-left-out" },
    ]);
    expect(await generate(options)).toMatchObject({ changed: false, warnings: result.warnings });
    await generate({ cwd, source: "db.json", out: "all" });
    expect(readFiles(join(cwd, "all"))).toEqual(readFiles(join(cwd, "public")));
    expect(entitiesOf(await generate({ ...options, out: "first", edition: 1 }))).toEqual([
      ["Profile", undefined, []],
    ]);
  });
});

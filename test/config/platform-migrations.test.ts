import { expect, test } from "vitest";
import { withSession } from "../conformance/conform.js";
import { adapters } from "../conformance/mikro-orm/adapter.js";
import { sequelize } from "../conformance/sequelize/adapter.js";
import { describeSchemas } from "../conformance/suite.js";
import { typeorm } from "../conformance/typeorm/adapter.js";
import { isFullRun } from "../support/full-run.js";

const script = () => `
  CREATE SCHEMA auth;
  CREATE TABLE auth.users (id uuid PRIMARY KEY, instance_id uuid, aud text, raw_user_meta_data jsonb, phone text);
  CREATE INDEX users_phone ON auth.users (phone);
  CREATE TABLE auth.sessions (id uuid PRIMARY KEY, user_id uuid REFERENCES auth.users);
  CREATE TABLE notes (id integer PRIMARY KEY, user_id uuid NOT NULL REFERENCES auth.users, body text);
  CREATE TABLE schema_migrations (version text PRIMARY KEY);`;

describeSchemas([{ name: "platform", engine: "postgres", script }], (loaded) => {
  test.runIf(isFullRun).for([typeorm, ...adapters, sequelize])(
    "$title follows the user's tables, and not the platform's",
    async (adapter) => {
      const database = loaded.database();
      const project = await loaded.generate(adapter, "schema", { schemas: ["public"] });
      expect(project.model.entities.map(({ name }) => name)).toEqual(["AuthUser", "Note"]);
      await database.exec("ALTER TABLE auth.users ADD upgraded text; DROP INDEX auth.users_phone");
      try {
        await withSession(project, async (orm) => expect(await orm.diff()).toEqual([]));
        // Sequelize's sync() does not compare columns.
        if (adapter === sequelize) return;
        await database.exec("ALTER TABLE notes ADD stray text");
        await withSession(project, async (orm) =>
          expect(await orm.diff()).toEqual([expect.stringContaining("stray")]),
        );
      } finally {
        await database.exec(`ALTER TABLE auth.users DROP upgraded; ALTER TABLE notes DROP IF EXISTS stray;
        CREATE INDEX IF NOT EXISTS users_phone ON auth.users (phone)`);
      }
    },
  );
});

import { expect, test } from "vitest";
import { legacyTypeorm, typeorm } from "../conformance/typeorm/adapter.js";
import { engines } from "../support/databases.js";
import { casesOfRun } from "../support/full-run.js";
import { fixture } from "../support/schemas.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { mikro6, mikro7 } from "./adapters.js";
import { projectWithMigrations } from "./commands.js";
import { stateOf } from "./state.js";

/** Each ORM meets every engine in every edition, and each of its major versions meets every engine. */
const versionsByEdition = [
  { edition: 3, adapters: [typeorm, mikro7] },
  { edition: 2, adapters: [legacyTypeorm, mikro6] },
  { edition: 1, adapters: [typeorm, mikro6] },
] as const;

const cases = engines.flatMap((engine) =>
  versionsByEdition.flatMap(({ edition, adapters }) =>
    adapters.map((adapter) => ({ engine, edition, adapter, title: adapter.title })),
  ),
);

test.for(casesOfRun(cases))(
  "the commands of $title change nothing on $engine in edition $edition",
  async ({ engine, edition, adapter }) => {
    const database = await temporaryDatabase(engine, fixture("migrations", engine));
    // On MariaDB a second schema is a second database.
    const others = engine === "mysql" ? [await temporaryDatabase(engine, fixture("migrations", engine))] : [];
    const schemas = engine === "postgres" ? ["public", "sales"] : undefined;
    const project = await projectWithMigrations(adapter, database.url, {
      edition,
      schemas,
      exclude: ["audit_log"],
    });
    await database.exec("CREATE TABLE made_later (id int PRIMARY KEY); INSERT INTO made_later VALUES (1)");
    const states = () => Promise.all([database, ...others].map(stateOf));
    const before = await states();

    expect(await project.migrateTwice()).toBe("");
    expect(await states()).toEqual(before);

    // Once for each ORM and engine shows that an empty migration is no foregone result.
    if (edition !== 3) return;
    project.edit(
      "setting.schema.ts",
      /(columns|properties): \{/,
      '$& nickname: { type: "text", nullable: true },',
    );
    if (engine === "sqlite" && adapter.target.name === "mikro-orm") {
      project.edit("orm-options.ts", /managedTables\b.*= \[/, '$&"setting", ');
    }
    const migration = await project.create();
    expect(migration).toContain("nickname");
    expect(migration).not.toMatch(/audit_log|post_tag|page_view|made_later/);
  },
);

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { generate, type GenerateOptions } from "../../src/index.js";
import { fromRoot } from "../support/paths.js";
import { readFiles } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { runTypeScript, userProject } from "../support/user-project.js";

export const applications = ["typeorm-schema", "typeorm-decorators", "mikro-orm", "sequelize"] as const;
export type Application = (typeof applications)[number];

export type Release = "0.1" | "0.2";

export const released = (release: Release, ...parts: string[]) =>
  fromRoot(`fixtures/release-${release}`, ...parts);

/** A copy of an application whose folder a release generated, with a database of its own. */
export async function releasedApplication(name: Application, release: Release = "0.1") {
  const database = await temporaryDatabase("postgres", readFileSync(released(release, "schema.sql"), "utf8"));
  const cwd = userProject({
    ...readFiles(released(release, name)),
    "tsconfig.json": readFileSync(released("0.1", "examples/tsconfig.json")),
  });
  const files = () => readFiles(join(cwd, "entities"));
  const attempt = (dataSource: "own" | "generated") =>
    runTypeScript("main.ts", cwd, { DATABASE_URL: database.url, DATA_SOURCE: dataSource, TZ: "Asia/Tokyo" });
  return {
    attempt,
    cwd,
    database,
    files,
    generate: (options?: GenerateOptions) => generate({ cwd, source: database.url, ...options }),
    /** Runs its program in Tokyo, and returns what that printed and the rows that it left. */
    async run(dataSource: "own" | "generated") {
      const { status, stdout, stderr } = await attempt(dataSource);
      expect(status, stderr).toBe(0);
      const rows = await database.query(
        "SELECT concat_ws(' | ', customer_id, arrived_at, stay, minutes) AS line FROM visit ORDER BY id",
      );
      await database.exec("DELETE FROM visit WHERE id > 3; UPDATE visit SET minutes = 60 WHERE id = 1");
      return { ...JSON.parse(stdout), rows: rows.map(({ line }) => line) };
    },
  };
}

/** What each program gives, by the zone in which its ORM takes the stored times. */
export function expectedRun(name: Application, zone: "local" | "UTC", release: Release = "0.1") {
  const isLocal = zone === "local";
  return {
    ...(release === "0.1" && { user: "ann" }),
    greetings: ["Hello, Bo", "Hello, Ann"],
    visits: isLocal
      ? ["Ann 2024-01-15T00:30:00.000Z", "Ann 2024-07-01T09:00:00.000Z", "Bo 2024-03-01T15:00:00.000Z"]
      : ["Ann 2024-01-15T09:30:00.000Z", "Ann 2024-07-01T18:00:00.000Z", "Bo 2024-03-02T00:00:00.000Z"],
    helper: "2 hours",
    ...(name !== "sequelize" && { migration: [] }),
    rows: [
      "1 | 2024-01-15 09:30:00 | 01:00:00 | 61",
      "1 | 2024-07-01 18:00:00 | 5",
      "2 | 2024-03-02 00:00:00 | 10",
      `2 | 2025-05-05 ${isLocal ? 21 : 12}:00:00 | 02:00:00 | 1`,
    ],
  };
}

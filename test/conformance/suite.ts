import { appendFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect } from "vitest";
import type { Config } from "../../src/index.js";
import type { Style } from "../../src/targets/target.js";
import { createDatabase, type TestDatabase } from "../support/databases.js";
import { resultsFile } from "../support/full-run.js";
import type { Adapter } from "./adapter.js";
import { conform, type Report } from "./conform.js";
import { graphs, type GraphCase } from "./graphs.js";
import { generateProject, type Project } from "./project.js";
import type { SchemaCase } from "./schemas.js";
import type { Session } from "./session.js";
import { inSavepoint } from "./sql.js";

export interface Loaded {
  database: () => TestDatabase;
  generate: (adapter: Adapter, style: Style, config?: Config) => Promise<Project>;
  /** Runs every check, expects no problem, and adds a line to the file that `TABLEWRIGHT_RESULTS` names. */
  expectConformance: (project: Project, more?: (orm: Session) => Promise<void>) => Promise<Report>;
}

/** Sequelize has no schema diff, and MikroORM's covers no SQLite table, so neither has a figure for it. */
function record({ name, engine }: SchemaCase, { adapter, style, leftAlone }: Project, report: Report) {
  const operations = Object.values(report.operations).reduce((sum, count) => sum + count, 0);
  const hasDiff = leftAlone && !(adapter.target.name === "mikro-orm" && engine === "sqlite");
  const migrations = [hasDiff ? report.diff.length : "none", ...Object.values(leftAlone ?? {})];
  const laws = [...Object.values(report.counts), operations, report.refused.length, report.problems.length];
  const cells = [adapter.title, name, engine, style, ...laws, ...migrations];
  if (resultsFile) appendFileSync(resultsFile, `| ${cells.join(" | ")} |\n`);
}

/** Declares `tests` for each schema, around one database that they share. */
export function describeSchemas(cases: SchemaCase[], tests: (loaded: Loaded, schema: SchemaCase) => void) {
  for (const schema of cases) {
    describe(`${schema.name} on ${schema.engine}`, () => {
      let database: TestDatabase;
      beforeAll(async () => {
        database = await createDatabase(schema.engine, schema.script());
      });
      afterAll(() => database?.drop());
      const loaded: Loaded = {
        database: () => database,
        generate: async (adapter, style, config) => ({
          ...(await generateProject(adapter, style, database.url, {
            include: schema.include,
            ...schema.config,
            ...config,
          })),
          schemaName: schema.isUnrecorded ? undefined : schema.name,
        }),
        async expectConformance(project, more) {
          const report = await conform(project, more);
          record(schema, project, report);
          expect(report.problems, report.problems.join("\n")).toEqual([]);
          return report;
        },
      };
      tests(loaded, schema);
    });
  }
}

/** The same with every safeguard, for schemas whose rows hold rare values of which the catalog shows nothing. */
export const describeSafeguarded: typeof describeSchemas = (cases, tests) =>
  describeSchemas(
    cases.map((one) => ({ ...one, config: { safeguards: "all" } })),
    tests,
  );

/** Saves each graph through the ORM, finds it with plain SQL, and takes it out again. */
export async function expectGraphsSaved(orm: Session, cases: GraphCase[] = graphs) {
  for (const { title, graph, sql, rows } of cases) {
    const saved = inSavepoint(orm, async () => {
      await orm.save(graph);
      return orm.query(sql);
    });
    expect.soft(await saved.catch((error: Error) => error.message), title).toEqual(rows);
  }
}

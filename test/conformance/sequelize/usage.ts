import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { fromRoot } from "../../support/paths.js";
import { writeFiles } from "../../support/scratch.js";
import type { Project } from "../project.js";
import type { Session } from "../session.js";
import { inSavepoint } from "../sql.js";
import type { LoadedSequelize } from "./adapter.js";

async function runUsage({ load }: LoadedSequelize, name: string) {
  const usage = (await load("./dist/usage.js")) as Record<string, () => Promise<void>>;
  // The stack of a database error lacks its message.
  await usage[name]!().catch((error) => {
    throw new Error(`${error.message}\n${error.sql ?? ""}\n${error.stack}`);
  });
}

/** Adds an application's code to the project, to be compiled with it. Returns what runs each of its functions. */
export function addUsage({ folder }: Project, fixture: string) {
  const text = readFileSync(fromRoot("fixtures/sequelize", fixture), "utf8");
  writeFiles(folder, { "src/usage.ts": text });
  const names = [...text.matchAll(/^export async function (\w+)/gm)].map(([, name]) => name!);
  expect(names).not.toEqual([]);
  return async (orm: Session) => {
    for (const name of names) {
      const failure = await inSavepoint(orm, () => orm.run(runUsage, name)).catch(
        (error: Error) => error.message,
      );
      expect.soft(failure, name).toBeUndefined();
    }
  };
}

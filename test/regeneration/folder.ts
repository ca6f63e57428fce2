import { mkdirSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { generate, TablewrightError, type GenerateOptions } from "../../src/index.js";
import type { TestEngine } from "../support/databases.js";
import { isFullRun } from "../support/full-run.js";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { replaced, type Replacement } from "../sync/samples.js";
import { shop } from "./project.js";

export const flavours = [
  { target: "typeorm", style: "decorators" },
  { target: "typeorm", style: "schema" },
  { target: "mikro-orm", style: "decorators" },
  { target: "mikro-orm", style: "schema" },
  { target: "sequelize", style: "schema" },
] as const;

export type Flavour = (typeof flavours)[number];

/** A plain run tries each habit on the two styles of TypeORM. */
export const triedFlavours: readonly Flavour[] = isFullRun ? flavours : flavours.slice(0, 2);

/** For the longer stories. */
export const mainFlavours: readonly Flavour[] = isFullRun ? flavours : flavours.slice(0, 1);

/** A generated folder, whose runs are made in process. */
export async function folderOf(flavour: Flavour = flavours[0], script = shop, engine: TestEngine = "sqlite") {
  const out = scratchFolder();
  const database = await temporaryDatabase(engine, script);
  const run = (options?: GenerateOptions) =>
    generate({ source: database.url, out, config: false, ...options });
  await run(flavour);
  const files = () => readFiles(out);
  return {
    database,
    out,
    run,
    files,
    read: (path: string) => files()[path]!,
    /** The file that has the mapping of the class in `<name>.ts`. */
    mappingOf: (name: string) => (flavour.style === "schema" ? `${name}.schema.ts` : `${name}.ts`),
    edit: (path: string, ...replacements: Replacement[]) =>
      writeFiles(out, { [path]: replaced(files()[path]!, ...replacements) }),
    move(from: string, to: string) {
      mkdirSync(dirname(join(out, to)), { recursive: true });
      renameSync(join(out, from), join(out, to));
    },
    /** Changes the database and generates. A second run must find nothing to do. */
    async migrate(sql: string, options?: GenerateOptions) {
      if (sql) await database.exec(sql);
      const result = await run(options);
      expect((await run({ ...options, force: false })).changed, "a second run").toBe(false);
      return result;
    },
    /** What a run says that has to stop with nothing written. */
    async refused(options?: GenerateOptions) {
      const before = files();
      const error = await run(options).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(TablewrightError);
      expect(files()).toEqual(before);
      return `${error.message}\n${error.hint}`;
    },
  };
}

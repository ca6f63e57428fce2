import { statSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { generate } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import type { TestEngine } from "../support/databases.js";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { replaced, type Replacement } from "../sync/samples.js";

export const styles = ["schema", "decorators"] as const;
type Style = (typeof styles)[number];

export const manifest = ".tablewright.json";

export const shop = `
  CREATE TABLE customer (id integer PRIMARY KEY, name varchar(50) NOT NULL, email text);
  CREATE TABLE invoice (id integer PRIMARY KEY, customer_id integer NOT NULL REFERENCES customer (id), total integer NOT NULL);
  CREATE TABLE note (id integer PRIMARY KEY, body text);`;

export const addNickname = "ALTER TABLE customer ADD nickname text";

export const totalToText =
  "ALTER TABLE invoice DROP COLUMN total; ALTER TABLE invoice ADD total text NOT NULL DEFAULT ''";

export const addMethod: Replacement = [/}\n$/, '\n  greet() {\n    return "Hello";\n  }\n}\n'];

/** A database and an output folder for it, not yet generated. */
export async function emptyProject({
  style = "schema" as Style,
  engine = "sqlite" as TestEngine,
  script = shop,
} = {}) {
  const database = await temporaryDatabase(engine, script);
  const out = scratchFolder();
  const args = ["generate", database.url, "--out", out, "--style", style];
  const run = (...flags: string[]) => runCli([...args, ...flags]);
  const files = () => readFiles(out);
  return {
    database,
    out,
    args,
    run,
    files,
    read: (path: string) => files()[path]!,
    /** Changes with any write, even of the same bytes. */
    stamps: () => Object.keys(files()).map((path) => [path, statSync(join(out, path)).mtimeMs]),
    edit(path: string, ...replacements: Replacement[]) {
      const text = replaced(files()[path]!, ...replacements);
      writeFiles(out, { [path]: text });
      return text;
    },
    /** A run that has to succeed. */
    async generate(...flags: string[]) {
      const result = await run(...flags);
      expect(result.status, result.stderr).toBe(0);
      return result;
    },
    /** A run that has to be refused, with nothing written. */
    async refused(...flags: string[]) {
      const before = files();
      const result = await run(...flags);
      expect(result.status, result.stdout).toBe(2);
      expect(files()).toEqual(before);
      return result.stderr;
    },
  };
}

/** Its first run is made in process, which spares each test one start of the command. */
export async function generatedProject(options?: Parameters<typeof emptyProject>[0]) {
  const project = await emptyProject(options);
  await generate({ source: project.database.url, out: project.out, style: options?.style });
  return project;
}

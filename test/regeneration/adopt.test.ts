import { existsSync, symlinkSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { generate, type GenerateOptions } from "../../src/index.js";
import { start } from "../support/cli.js";
import { hasServer } from "../support/databases.js";
import { runCompiler } from "../support/compiler.js";
import { isFullRun } from "../support/full-run.js";
import { fromRoot } from "../support/paths.js";
import { corpusSchema, hasCorpus } from "../support/schemas.js";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { userProject } from "../support/user-project.js";
import { manifest, shop } from "./project.js";

/** Whether all lines of the old text are still there, in their order. Imports may gain names. */
function keepsEveryLine(before: string, after: string) {
  const linesOf = (text: string) => text.replace(/^import [^;]*;\r?\n/gm, "").split("\n");
  const rest = linesOf(after);
  return linesOf(before).every((line) => rest.splice(0, rest.indexOf(line) + 1).length > 0);
}

describe("entities written by hand", () => {
  const entities = {
    "base.ts": `import { PrimaryGeneratedColumn } from 'typeorm';

export abstract class Row {
  @PrimaryGeneratedColumn()
  id: number;
}
`,
    "people/Client.entity.ts": `import { Column, Entity } from 'typeorm';
import { Row } from '../base';

@Entity('customer')
export class Client extends Row {
  @Column({ name: 'name', length: 40, nullable: true })
  fullName: string;

  @Column()
  fax: string;

  greet() {
    return this.fullName;
  }
}
`,
    "Invoice.ts": `import { Column, Entity, JoinColumn, ManyToOne } from 'typeorm';
import { Row } from './base';
import { Client } from './people/Client.entity';

@Entity()
export class Invoice extends Row {
  @ManyToOne(() => Client)
  @JoinColumn({ name: 'customer_id' })
  buyer: Client;

  @Column('int')
  total: number;
}
`,
    "Old.ts": "import { Entity } from 'typeorm';\n\n@Entity('archive')\nexport class Old {}\n",
    "index.ts": "export * from './Invoice';\n",
  };

  async function project(files: Record<string, string> = entities) {
    const database = await temporaryDatabase("sqlite", shop);
    const out = scratchFolder(files);
    const run = (options?: GenerateOptions) =>
      generate({ source: database.url, out, config: false, ...options });
    return { database, out, run };
  }

  test("are offered for adoption, and a dry run shows it", async () => {
    const { out, run } = await project();
    const error = await run().catch((thrown) => thrown);
    expect(error.message).toMatch(/^[^\n]* already has 3 entities[^\n]*$/);
    expect(error.hint).toContain("--adopt");
    expect((await run({ adopt: true, dryRun: true })).diff).toContain("+  email?: string | null;");
    expect(readFiles(out)).toEqual(entities);
  });

  test("keep their files, names and code, gain what is missing, and are told where they are wrong", async () => {
    const { database, out, run } = await project();
    const { warnings, changes } = await run({ adopt: true });
    const files = readFiles(out);
    for (const [path, text] of Object.entries(entities))
      expect(keepsEveryLine(text, files[path]!), files[path]).toBe(true);
    expect(changes).toEqual(expect.arrayContaining(["+ Client.email", "+ Client.invoices", "+ Note"]));
    expect(files["Invoice.ts"]).toBe(entities["Invoice.ts"]);
    expect(files["people/Client.entity.ts"]).toContain("import { Invoice } from '../Invoice';");
    expect(files["people/Client.entity.ts"]).toContain("(i) => i.buyer");
    expect(files["people/Client.entity.ts"]).not.toMatch(/\bid\b/);
    expect(files["index.ts"]).toMatch(/entities = \[\s*Client,\s*Invoice,\s*Note,/);
    const ofCode = warnings.filter(({ code }) => !code.startsWith("typeorm"));
    expect(ofCode.map(({ code, message }) => `${code}: ${message}`)).toEqual([
      expect.stringMatching(
        /^code-disagrees: Client.fullName has the length 40, and the column is varchar\(50\)/,
      ),
      expect.stringMatching(
        /^code-disagrees: Client.fullName has nullable: true, and the column is NOT NULL/,
      ),
      expect.stringMatching(/^class-not-adopted: Old /),
      expect.stringMatching(/^column-not-found: Client.fax /),
    ]);
    expect(await run()).toMatchObject({ changed: false, style: "decorators" });

    await database.exec(
      "ALTER TABLE customer RENAME name TO title; CREATE INDEX ix_buyer ON invoice (customer_id, total)",
    );
    await run({ renames: { columns: { customer: { name: "title" } } } });
    expect(readFiles(out)["people/Client.entity.ts"]).toContain(
      "@Column({ name: 'title', length: 40, nullable: true })\n  fullName: string;",
    );
    expect(readFiles(out)["Invoice.ts"]).toMatch(
      /@Index\('ix_buyer', \['customerId', 'total'\]\)[^]*customerId\?: number/,
    );
  });

  test.each([
    ["export default class Note {}", "not exported by name"],
    ["export class Note {}\n@Entity()\nexport class Invoice {}", "its file has several entities"],
  ])("stop the run where they cannot be taken over: %s", async (code, reason) => {
    const { out, run } = await project({
      "all.ts": `import { Entity } from "typeorm";\n@Entity()\n${code}\n`,
    });
    await expect(run({ adopt: true })).rejects.toThrow(reason);
    expect(Object.keys(readFiles(out))).toEqual(["all.ts"]);
  });

  test("--adopt says so when there is nothing to adopt", async () => {
    await expect((await project({})).run({ adopt: true })).rejects.toThrow("has no TypeORM entities");
  });
});

const generator = fromRoot(
  "test/runtimes/typeorm-model-generator/node_modules/typeorm-model-generator/bin/typeorm-model-generator",
);

const queries = {
  chinook: `import { Album } from "./entities/Album";
import { Employee } from "./entities/Employee";
import { Playlist } from "./entities/Playlist";

async function query(source: DataSource) {
  const albums = await source.manager.find(Album, { relations: { artist: true, tracks: true }, order: { albumId: "ASC" }, take: 3 });
  const boss = await source.manager.findOneOrFail(Employee, { where: { employeeId: 2 }, relations: { reportsTo2: true, employees: true } });
  const playlist = await source.manager.findOneOrFail(Playlist, { where: { playlistId: 18 }, relations: { tracks: true } });
  const copy: Album = { albumId: 0, title: "Copy", artistId: 1, artist: albums[0].artist, tracks: [] };
  return [albums.map(({ title, artist, tracks }) => [title, artist.name, tracks.length]), boss.reportsTo2.lastName, boss.employees.length, playlist.tracks, copy.title];
}`,
  sakila: `import { Film } from "./entities/Film";
import { Store } from "./entities/Store";

async function query(source: DataSource) {
  const films = await source.manager.find(Film, { relations: { language: true, filmActors: { actor: true } }, order: { filmId: "ASC" }, take: 3 });
  const store = await source.manager.findOneOrFail(Store, { where: { storeId: 1 }, relations: { managerStaff: true, address: true } });
  await source.manager.save(films[0]);
  return [films.map((film) => [film.title, film.language.name, film.filmActors.map(({ actor }) => actor.lastName).sort()]), store.managerStaff.username, store.address];
}`,
};

const program = (name: keyof typeof queries) => `import { DataSource } from "typeorm";
${queries[name]}

const { TYPE, DATABASE_URL: url, LIST } = process.env;
const index = LIST === "index" ? require("./entities") : undefined;
const source: DataSource = new (index?.GeneratedDataSource ?? DataSource)({ type: TYPE, url, entities: index?.entities ?? [__dirname + "/entities/[A-Z]*.js"] });
source.initialize().then(async () => {
  for (const { target } of source.entityMetadatas) await source.createQueryBuilder(target, "row").limit(1).getMany();
  console.log(JSON.stringify(await query(source)));
  await source.destroy();
});
`;

const compilerOptions = {
  target: "ES2021",
  module: "NodeNext",
  types: ["node"],
  strict: true,
  strictPropertyInitialization: false,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  skipLibCheck: true,
  rootDir: ".",
  outDir: "built",
};

describe.runIf(isFullRun && hasCorpus)("the output of typeorm-model-generator 0.4.6", () => {
  test.for([
    ["chinook", "postgres", "album", "Album.ts", "Artist"],
    ["sakila", "mysql", "film", "Film.ts", "Actor"],
  ] as const)(
    "for %s on %s runs as before, and regenerates",
    { timeout: 300_000 },
    async ([name, engine, table, file, otherClass], { skip }) => {
      skip(!hasServer[engine], `needs a ${engine} server`);
      expect(
        existsSync(generator),
        "run npm ci --ignore-scripts in test/runtimes/typeorm-model-generator",
      ).toBe(true);
      const database = await temporaryDatabase(engine, corpusSchema(name, engine));
      const cwd = userProject({
        "package.json": "{}",
        "main.ts": program(name),
        "tsconfig.json": JSON.stringify({ compilerOptions }),
      });
      // The generator writes options that TypeORM 1 no longer has.
      unlinkSync(join(cwd, "node_modules/typeorm"));
      symlinkSync(fromRoot("node_modules/typeorm-0.3"), join(cwd, "node_modules/typeorm"), "junction");
      const out = join(cwd, "entities");
      const node = (args: string[], env?: Record<string, string>) =>
        start(process.execPath, args, { cwd, env }).finished;
      async function compileAndRun(...lists: string[]) {
        expect((await runCompiler(cwd)).stdout).toBe("");
        const printed = [];
        for (const LIST of lists) {
          const { stdout, stderr } = await node(["built/main.js"], {
            TYPE: engine,
            DATABASE_URL: database.url,
            LIST,
            TZ: "UTC",
          });
          expect(stderr).toBe("");
          printed.push(JSON.parse(stdout));
        }
        return printed;
      }

      const { hostname, port, username, password, pathname } = new URL(database.url);
      const server = [
        "-h",
        hostname,
        "-p",
        port,
        "-u",
        username,
        "-x",
        decodeURIComponent(password),
        "-d",
        pathname.slice(1),
      ];
      await node([generator, ...server, "-e", engine, "-o", out, "--noConfig"]);
      const theirs = readFiles(out);
      expect(Object.keys(theirs).length).toBeGreaterThan(9);
      const [expected] = await compileAndRun("glob");

      await database.exec(`ALTER TABLE ${table} ADD remark varchar(20)`);
      const run = (options?: GenerateOptions) => generate({ cwd, source: database.url, out, ...options });
      await expect(run()).rejects.toThrow("that Tablewright did not generate");
      const { warnings, model } = await run({ adopt: true });
      const adopted = readFiles(out);
      for (const [path, text] of Object.entries(theirs))
        expect(keepsEveryLine(text, adopted[path]!), adopted[path]).toBe(true);
      const records = JSON.parse(adopted[manifest]!).files;
      expect(Object.keys(theirs).filter((path) => `${records[path]?.entity}.ts` !== path)).toEqual([]);
      expect(
        model.entities.filter(({ name }) => !theirs[`${name}.ts`]).every(({ readOnly }) => readOnly),
      ).toBe(true);
      expect(adopted[file]).toContain("remark?: string | null");
      expect(
        warnings.filter(({ code }) => /^(column|class|navigation|entity|import|code)-/.test(code)),
      ).toEqual([]);
      expect(await compileAndRun("glob", "index")).toEqual([expected, expected]);
      expect(await run()).toMatchObject({ changed: false });

      const other = otherClass.toLowerCase();
      const widen =
        engine === "postgres" ? "ALTER title TYPE varchar(300)" : "MODIFY title varchar(300) NOT NULL";
      await database.exec(
        `ALTER TABLE ${table} ${widen}; ALTER TABLE ${table} DROP remark; ALTER TABLE ${other} ADD sequel_id integer`,
      );
      await expect(run()).rejects.toThrow("remark");
      writeFiles(out, { [file]: adopted[file]!.replace(/.*\n.*remark\?.*\n\n?/, "") });
      await run();
      expect(readFiles(out)[file]).toContain("length: 300");
      expect(readFiles(out)[`${otherClass}.ts`]).toContain("sequelId");
      expect(await compileAndRun("glob")).toEqual([expected]);
    },
  );
});

import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { pathLike } from "../../src/identity/file-pattern.js";
import { generate, type GenerateOptions } from "../../src/index.js";
import { start } from "../support/cli.js";
import { runCompiler } from "../support/compiler.js";
import { hasServer } from "../support/databases.js";
import { isFullRun } from "../support/full-run.js";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { userProject } from "../support/user-project.js";
import { replaced } from "../sync/samples.js";
import { application } from "./adopted-application.js";

test.runIf(isFullRun && hasServer.postgres)(
  "an application starts with an empty diff after adoption, and after two changes of the schema",
  async () => {
    const database = await temporaryDatabase("postgres");
    const cwd = userProject(application);
    const out = join(cwd, "src/models");
    const read = (path: string) => readFiles(out)[path];
    async function run(options?: GenerateOptions) {
      const { warnings } = await generate({ cwd, source: database.url, out, ...options });
      expect(await generate({ cwd, source: database.url, out })).toMatchObject({ changed: false });
      return warnings.map(({ message }) => message);
    }
    async function startUp(env?: Record<string, string>) {
      expect((await runCompiler(cwd)).stdout).toBe("");
      const variables = { DATABASE_URL: database.url, TZ: "Asia/Tokyo", ...env };
      const { stdout, stderr } = await start(process.execPath, ["built/main.js"], { cwd, env: variables })
        .finished;
      expect(stderr).toBe("");
      const { diff, times } = JSON.parse(stdout);
      expect(diff).toEqual([]);
      return times;
    }
    await startUp({ CREATE: "1" });

    expect(await run({ adopt: true })).toEqual([]);
    expect(read("data-source.ts")).toBeUndefined();
    await startUp();

    await database.exec(`
      CREATE TABLE post_comment (
        id serial PRIMARY KEY, created_at timestamp NOT NULL DEFAULT now(), body_text text NOT NULL,
        blog_post_id integer NOT NULL REFERENCES blog_post (id) ON DELETE CASCADE);
      CREATE TABLE setting (key text PRIMARY KEY, created_at timestamptz);
      ALTER TABLE blog_post ADD published_at timestamp;
      ALTER TABLE users ALTER display_name DROP NOT NULL;
      INSERT INTO users (login_count, email) VALUES (0, 'a');
      INSERT INTO blog_post (title, body, status, author_id, created_at, published_at)
        VALUES ('a', 'b', 'live', 1, '2020-01-01 09:00', '2020-01-01 09:00')`);
    expect(await run()).toEqual([]);
    const comment = read("post-comments/post-comment.entity.ts");
    expect(comment).toContain('import { Base } from "../../common/base.entity";');
    expect(comment).toMatch(/class PostComment extends Base \{\n {2}@Column.*\n {2}bodyText/);
    expect(read("settings/setting.entity.ts")).toContain("class Setting {");
    expect(await startUp()).toEqual([["2020-01-01T00:00:00.000Z", "2020-01-01T00:00:00.000Z"]]);

    await database.exec(`
      ALTER TYPE blog_post_status_enum ADD VALUE 'archived';
      ALTER TABLE users ALTER login_count TYPE smallint, ALTER email TYPE varchar(80);
      ALTER TABLE blog_post ALTER title TYPE text, ALTER body DROP NOT NULL, ALTER author_id DROP NOT NULL;
      ALTER TABLE post_comment ADD user_id integer REFERENCES users (id);
      CREATE INDEX ix_recent ON post_comment (created_at)`);
    const stale = [expect.stringContaining('Your enum Status for BlogPost.status lacks "archived".')];
    expect([await run(), await run()]).toEqual([stale, stale]);
    expect(read("users/user.entity.ts")).toContain("@Column('smallint')");
    const status = replaced(application["src/common/status.ts"], ["}", "  Archived = 'archived',\n}"]);
    writeFiles(cwd, { "src/common/status.ts": status });
    expect(await run()).toEqual([]);
    await startUp();
  },
);

const note = (member: string) => `import { Column, Entity, PrimaryColumn } from "typeorm";

@Entity()
export class Note {
  @PrimaryColumn()
  id: number;

  ${member}
}
`;

async function adopted(column: string, member: string, files: Record<string, string> = {}) {
  const table = (definition: string) =>
    `DROP TABLE IF EXISTS note; CREATE TABLE note (id integer PRIMARY KEY, ${definition})`;
  const database = await temporaryDatabase("sqlite", table(column));
  const out = join(
    scratchFolder({ "package.json": "{}", "models/note.ts": note(member), ...files }),
    "models",
  );
  const run = (adopt = false) => generate({ source: database.url, out, config: false, adopt });
  await run(true);
  async function change(definition: string) {
    await database.exec(table(definition));
    const { warnings } = await run();
    const disagreements = warnings
      .filter(({ code }) => code === "code-disagrees")
      .map(({ message }) => message);
    return { text: readFiles(out)["note.ts"], disagreements };
  }
  return { out, change, run };
}

test.each([
  ["nothing else", "body", {}, true],
  ["a data source", "body", { "db.ts": "export default new DataSource({});" }, false],
  ["Nest's forRoot", "body", { "app.module.ts": "TypeOrmModule.forRootAsync({});" }, false],
  ["an ormconfig", "body", { "ormconfig.json": "{}" }, false],
  ["a naming strategy that it needs", "bo_dy", {}, false],
])("whether an application with %s gets a data source", async (_, column, files, isWritten) => {
  const { out, change } = await adopted(`${column} text NOT NULL`, "@Column()\n  body: string;", files);
  await change(`${column} text NOT NULL, more text`);
  expect(existsSync(join(out, "data-source.ts"))).toBe(isWritten);
});

test.each([
  ["@Column()", '@Column({ type: "text", nullable: true })'],
  ["@Column({ select: false })", '@Column({ type: "text", nullable: true, select: false })'],
  ['@Column("text")', '@Column("text", { nullable: true })'],
])("%s follows a column that becomes nullable", async (before, after) => {
  const { change } = await adopted("body text NOT NULL", `${before}\n  body: string;`);
  expect((await change("body text")).text).toBe(note(`${after}\n  body: string | null;`));
});

test("the run does not claim to have kept migrations off an adopted class", async () => {
  const { out, run } = await adopted("body text NOT NULL CHECK (body <> '')", "@Column()\n  body: string;");
  expect((await run()).warnings).toMatchObject([
    { code: "typeorm-table-left-alone", message: expect.stringContaining("An adopted class is not marked") },
  ]);
  expect(readFiles(out)["note.ts"]).not.toContain("synchronize");
});

test("a change to a column of a base class is reported, and the class does not map it again", async () => {
  const base = 'import { Column } from "typeorm";\nexport class Base {\n  @Column()\n  body: string;\n}\n';
  const heir = `import { Base } from "./base";\n${note("").replace("Note", "Note extends Base")}`;
  const { change } = await adopted("body text NOT NULL", "", {
    "models/base.ts": base,
    "models/note.ts": heir,
  });
  expect(await change("body text")).toEqual({
    text: heir,
    disagreements: [expect.stringContaining("Note.body has no nullable: true")],
  });
});

test.each([
  [{ User: "user.entity.ts", Post: "post.entity.ts" }, "order-line.entity.ts"],
  [{ User: "User.ts", BlogPost: "BlogPost.ts" }, "OrderLine.ts"],
  [{ UserEntity: "user.model.ts", BlogPostEntity: "blog_post.model.ts" }, "order_line.model.ts"],
  [
    { User: "users/entities/user.entity.ts", Post: "posts/entities/post.entity.ts" },
    "order-lines/entities/order-line.entity.ts",
  ],
  [
    { User: "auth/user.ts", Role: "auth/role.ts", Order: "shop/order.ts", Item: "shop/item.ts" },
    "shop/order-line.ts",
  ],
])("a new class among %o goes to %s", (paths, expected) => {
  const examples = Object.entries(paths).map(([className, path]) => ({ className, path }));
  const neighbour = examples.find(({ className }) => className === "Order");
  expect(pathLike(examples, "OrderLine", neighbour)).toBe(expected);
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import type { Config } from "../../src/index.js";
import type { Style } from "../../src/targets/target.js";
import type { Adapter } from "../conformance/adapter.js";
import { compile, generateProject } from "../conformance/project.js";
import { start } from "../support/cli.js";
import { fromRoot } from "../support/paths.js";
import { writeFiles } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";

const imports = 'import { Headline, Post } from "./index.js";';

const report = `console.log(JSON.stringify({
  read: [post.author?.name, post.author?.settings, post.tags?.[0]?.label, post.seenAt, headline?.title], diff }));`;

/** Each reads a post with its relations and the view, changes the post, inserts another, and asks for the diff. */
const programs: Record<string, string> = {
  typeorm: `${imports}
    import { dataSource } from "./data-source.js";
    const { manager } = await dataSource.initialize();
    const post = await manager.findOneOrFail(Post, { where: { title: "First" }, relations: { author: true, tags: true } });
    const [headline] = await manager.find(Headline);
    post.title = "Changed";
    await manager.save(post);
    await manager.save(manager.create(Post, { author: post.author, title: "Second" }));
    const diff = (await dataSource.driver.createSchemaBuilder().log()).upQueries.map(({ query }) => query).join(";");
    ${report}
    await dataSource.destroy();`,
  "mikro-orm": `${imports}
    import { MikroORM } from "@mikro-orm/postgresql";
    import config from "./data-source.js";
    const orm = await MikroORM.init(config);
    const em = orm.em.fork();
    const post = await em.findOneOrFail(Post, { title: "First" }, { populate: ["author", "tags"] });
    const [headline] = await em.findAll(Headline);
    post.title = "Changed";
    em.create(Post, { author: post.author, title: "Second" });
    await em.flush();
    const diff = await orm.schema.getUpdateSchemaSQL({ wrap: false });
    ${report}
    await orm.close();`,
  sequelize: `${imports}
    import { sequelize } from "./data-source.js";
    const post = await Post.findOne({ where: { title: "First" }, include: ["author", "tags"], rejectOnEmpty: true });
    const [headline] = await Headline.findAll();
    await post.update({ title: "Changed" });
    await Post.create({ authorId: post.authorId, title: "Second" });
    const diff = undefined;
    ${report}
    await sequelize.close();`,
};

/** Type-checks, loads, reads, writes and diffs a small schema with the adapter's packages. Returns the warnings. */
export async function tryRelease(adapter: Adapter, style: Style, config: Config) {
  const database = await temporaryDatabase(
    "postgres",
    readFileSync(fromRoot("fixtures/versions.sql"), "utf8"),
  );
  const packages = { pg: fromRoot("node_modules/pg"), ...adapter.packages };
  const options = { ...config, exclude: ["audit_log"], timeZone: "UTC" } as const;
  const project = await generateProject({ ...adapter, packages }, style, database.url, options);
  const { folder } = project;
  writeFiles(folder, { "src/main.ts": programs[adapter.target.name]! });
  expect.soft(await compile(project, { moduleSystem: "esm" })).toEqual([]);

  const env = { DATABASE_URL: database.url, TZ: "Asia/Tokyo" };
  const program = start(adapter.node ?? process.execPath, [join(folder, "dist/main.js")], {
    cwd: folder,
    env,
  });
  const { status, stdout, stderr } = await program.finished;
  expect(status, stderr).toBe(0);
  const { read, diff = "" } = JSON.parse(stdout);
  expect(read).toEqual(["Ann", { theme: "dark" }, "news", "2020-05-05T12:00:00.000Z", "First"]);
  expect(diff).toBe("");
  expect(await database.query("SELECT title, author_id, seen_at::text FROM post ORDER BY title")).toEqual([
    { title: "Changed", author_id: 1, seen_at: "2020-05-05 12:00:00" },
    { title: "Second", author_id: 1, seen_at: null },
  ]);
  return project.warnings;
}

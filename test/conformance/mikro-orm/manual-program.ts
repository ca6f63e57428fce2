import type { EntityClass } from "@mikro-orm/core";
import type { SqlEntityManager } from "@mikro-orm/postgresql";
import type * as Blog from "./hand-written.js";
import type { LoadedMikroOrm } from "./open.js";

type Classes = {
  [Name in "Author" | "Post" | "Tag" | "PostCount"]: EntityClass<InstanceType<(typeof Blog)[Name]>>;
};

/** Uses the features of MikroORM's manual on the blog, and gives what each returns or throws. It is sent as text. */
export async function useManual({
  core: { LockMode, serialize, Utils, wrap },
  fork,
  classes,
}: LoadedMikroOrm) {
  const { Author, Post, Tag, PostCount } = classes as unknown as Classes;
  const is7 = Utils.getORMVersion().startsWith("7");
  const byId = { orderBy: { id: "asc" } } as const;
  const noon = new Date("2024-03-10T12:00:00Z");
  const titles = (posts: Blog.Post[]) => posts.map(({ title }) => title);
  const stored = () => fork().execute("select id, author_id, editor_id, title, status from post order by id");
  const create = (em: SqlEntityManager, values: object) => em.create(Post, values as Blog.Post);

  async function pages(orderBy: object) {
    const pageAfter = (after?: string) => {
      const options = { first: 2, orderBy, after };
      // On 7 the condition is one of the options.
      return fork().findByCursor(Post, is7 ? (options as never) : {}, options);
    };
    const first = await pageAfter();
    return [titles(first.items), first.hasNextPage, titles((await pageAfter(first.endCursor!)).items)];
  }

  const features: Record<string, (em: SqlEntityManager) => Promise<unknown>> = {
    async references(em) {
      const post = await em.findOneOrFail(Post, 1);
      const before = [post.authorId, post.editorId, wrap(post.author).isInitialized()];
      Object.assign(post, { author: em.getReference(Author, 2), editor: null });
      await em.flush();
      await wrap(post.author).init();
      return [before, post.authorId, post.editorId, post.author.name, await stored()];
    },
    async "relation ids"(em) {
      const posts = await em.find(Post, { authorId: 1 }, { ...byId, populate: ["tags:ref", "author"] });
      const ids = posts.map(({ tags }) => tags.getIdentifiers().sort());
      return [ids, titles(await em.find(Post, { editorId: null }, byId))];
    },
    async "soft delete"(em) {
      (await em.findOneOrFail(Post, 2)).deletedAt = noon;
      await em.flush();
      const other = fork();
      if (is7)
        (other.addFilter as (filter: object) => void)({
          name: "alive",
          cond: { deletedAt: null },
          entity: [Post],
        });
      else other.addFilter("alive", { deletedAt: null }, [Post]);
      const ann = await other.findOneOrFail(Author, 1, { populate: ["posts"] });
      await other.flush();
      const gone = await other.find(Post, { deletedAt: { $lte: noon } }, { filters: false });
      return [titles(ann.posts.getItems()), gone.map(({ deletedAt }) => deletedAt), await stored()];
    },
    async upsert(em) {
      const post = await em.upsert(Post, { id: 1, title: "new", author: 2, writtenAt: noon });
      const kept = await em.upsert(Author, { name: "bob", active: false }, { onConflictAction: "ignore" });
      const tags = await em.upsertMany(Tag, [
        { code: "news", label: "Fresh" },
        { code: "arts", label: "Arts" },
      ]);
      await em.flush();
      return [post.authorId, post.editorId, post.writtenAt, kept.id, kept.active, tags, await stored()];
    },
    async cascades(em) {
      const tags = [{ code: "life", label: "Life" }];
      const posts = [
        { id: 10, title: "a", tags },
        { id: 11, title: "b", status: "live" },
      ];
      const cy = em.create(Author, { id: 9, name: "cy", posts, profile: { bio: "new" } } as never);
      await em.flush();
      const made = [cy.active, cy.posts.map(({ authorId, status }) => [authorId, status]), await stored()];
      await em.remove(await em.findOneOrFail(Post, 1, { populate: ["tags"] })).flush();
      return [made, await em.execute("select * from post_tag order by 1, 2")];
    },
    async streams(em) {
      await em.nativeUpdate(Post, { id: { $gt: 1 } }, { writtenAt: noon });
      const { stream } = em as { stream?: (...args: unknown[]) => AsyncIterable<Blog.Post> };
      const where = { writtenAt: { $gte: noon, $lte: noon } };
      const seen = [];
      for await (const post of stream?.call(em, Post, { where, ...byId }) ??
        (await em.find(Post, where, byId)))
        seen.push([post.title, post.authorId, post.writtenAt]);
      return seen;
    },
    async locks(em) {
      const post = await em.findOneOrFail(Post, 1, { lockMode: LockMode.PESSIMISTIC_WRITE });
      await em.lock(await em.findOneOrFail(Author, 1), LockMode.PESSIMISTIC_WRITE);
      return post.title;
    },
    async pagination(em) {
      const [page, count] = await em.findAndCount(
        Post,
        {},
        { ...byId, populate: ["tags"], limit: 2, offset: 1 },
      );
      return [page.map(({ title, tags }) => [title, tags.length]), count];
    },
    cursors: () => pages({ title: "asc" }),
    async "cursors by time"(em) {
      for (const post of await em.findAll(Post)) post.writtenAt = new Date(noon.getTime() - post.id * 1000);
      await em.flush();
      return pages({ writtenAt: "asc" });
    },
    async "partial loading"(em) {
      const post = await em.findOneOrFail(Post, 1, { fields: ["title", "author.name"] });
      post.title = "part";
      await em.flush();
      return [post.author.name, wrap(post).toObject().title, await stored()];
    },
    async assign(em) {
      const post = await em.findOneOrFail(Post, 1, { populate: ["tags"] });
      const body = {
        editor: 1,
        tags: ["tech"],
        meta: { mass: 5.97e24 },
        writtenAt: "2024-03-10T14:00:00+02:00",
      };
      em.assign(post, body as never, { mergeObjectProperties: true });
      await em.flush();
      const { meta, writtenAt, tags } = await fork().findOneOrFail(Post, 1, { populate: ["tags"] });
      return [post.editorId, meta, writtenAt, tags.getIdentifiers(), await stored()];
    },
    async validation(em) {
      const failure = (work: () => unknown) =>
        (async () => work())().then(
          () => "passed",
          ({ message }: Error) => message.split("\n")[0],
        );
      const post = await em.findOneOrFail(Post, 1);
      const [untitled, orphan] = [fork(), fork()];
      create(untitled, { author: 1 });
      create(orphan, { title: "x" });
      return [
        await failure(() => em.assign(post, { title: 5 as never })),
        await failure(() => untitled.flush()),
        await failure(() => orphan.flush()),
      ];
    },
    async serialisation(em) {
      await em.nativeUpdate(Post, 1, { writtenAt: noon });
      const post = await em.findOneOrFail(Post, 1, {
        populate: ["author.profile", "tags"],
        orderBy: { tags: { code: 1 } },
      });
      const { writtenAt, ...rest } = JSON.parse(JSON.stringify(post));
      // On SQLite, MikroORM's own type gives the milliseconds that it stores.
      return [
        rest,
        new Date(writtenAt),
        serialize(post, { exclude: ["meta", "writtenAt"], populate: ["editor"] }),
      ];
    },
    views: (em) => em.find(PostCount, { number: { $gt: 0 } }, { orderBy: { name: "desc" } }),
  };

  const results: Record<string, unknown> = {};
  for (const [name, use] of Object.entries(features)) {
    await fork().execute("savepoint feature", [], "run");
    results[name] = JSON.parse(JSON.stringify(await use(fork())));
    await fork().execute("rollback to savepoint feature", [], "run");
  }
  return results;
}

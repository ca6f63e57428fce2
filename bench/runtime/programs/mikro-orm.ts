import { MikroORM } from "@mikro-orm/core";
import type { SqlEntityManager } from "@mikro-orm/postgresql";
import type * as Entities from "../hand-written/mikro-orm.js";
import { inTurn, range, type Program } from "./program.js";

export const program: Program<typeof Entities> = async (entities, onStatement) => {
  const { default: config, Author, Job, Post, Visit, Voucher } = entities;
  const { em: root } = await MikroORM.init(config);
  (root as SqlEntityManager).getConnection().getKnex().on("query", onStatement);
  const first = (count: number) => ({ id: { $lte: count } });

  async function insert(objects: object[]) {
    await root.fork().persist(objects).flush();
    return objects;
  }

  return {
    load: (count) => root.fork().find(Post, first(count)),
    join: (count) => root.fork().find(Author, first(count), { populate: ["posts"] }),
    insert: (count) => insert(range(count).map((at) => Object.assign(new Visit(), { path: `/${at}` }))),
    insertUuid: (count) => insert(range(count).map((at) => Object.assign(new Voucher(), { label: `${at}` }))),
    async update(count) {
      const em = root.fork();
      const posts = await em.find(Post, first(count));
      for (const post of posts) post.views++;
      await em.flush();
      return posts;
    },
    lookup: (count) => inTurn(count, (id) => root.fork().findOneOrFail(Post, id)),
    times: (count) => root.fork().find(Job, first(count)),
  };
};

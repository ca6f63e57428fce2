import { LessThanOrEqual } from "typeorm";
import type * as Entities from "../hand-written/typeorm.js";
import { inTurn, range, type Program } from "./program.js";

export const program: Program<typeof Entities> = async (entities, onStatement) => {
  const { dataSource, Author, Folder, Job, Post, Visit, Voucher } = entities;
  const { manager } = await dataSource.initialize();
  dataSource.logger.logQuery = onStatement;
  const first = (count: number) => ({ where: { id: LessThanOrEqual(count) } });
  return {
    load: (count) => manager.find(Post, first(count)),
    join: (count) => manager.find(Author, { ...first(count), relations: { posts: true } }),
    insert: (count) => manager.save(range(count).map((at) => manager.create(Visit, { path: `/${at}` }))),
    insertUuid: (count) =>
      manager.save(range(count).map((at) => manager.create(Voucher, { label: `${at}` }))),
    async update(count) {
      const posts = await manager.find(Post, first(count));
      for (const post of posts) post.views++;
      return manager.save(posts);
    },
    lookup: (count) => inTurn(count, (id) => manager.findOneByOrFail(Post, { id })),
    lists() {
      const relations = { notes: true, photos: true, reminders: true };
      return manager.find(Folder, { relations, relationLoadStrategy: "query" });
    },
    times: (count) => manager.find(Job, first(count)),
  };
};

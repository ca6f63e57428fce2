import { Op } from "sequelize";
import type * as Entities from "../hand-written/sequelize.js";
import { inTurn, range, type Program } from "./program.js";

export const program: Program<typeof Entities> = async (entities, onStatement) => {
  const { sequelize, Author, Job, Post, Visit, Voucher } = entities;
  await sequelize.authenticate();
  sequelize.addHook("afterQuery", () => void onStatement());
  const first = (count: number) => ({ where: { id: { [Op.lte]: count } } });
  return {
    load: (count) => Post.findAll(first(count)),
    join: (count) => Author.findAll({ ...first(count), include: "posts" }),
    insert: (count) => Visit.bulkCreate(range(count).map((at) => ({ path: `/${at}` }))),
    insertUuid: (count) => Voucher.bulkCreate(range(count).map((at) => ({ label: `${at}` }))),
    async update(count) {
      const posts = await Post.findAll(first(count));
      for (const post of posts) await post.update({ views: post.views + 1 });
      return posts;
    },
    lookup: (count) => inTurn(count, (id) => Post.findByPk(id, { rejectOnEmpty: true })),
    times: (count) => Job.findAll(first(count)),
  };
};

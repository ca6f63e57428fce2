// The features of Sequelize's manual, as an application uses them.
import {
  DataTypes,
  Op,
  type Model,
  type ModelAttributes,
  type ModelOptions,
  type Sequelize,
} from "sequelize";
import type { loadModels } from "./models.js";

type Models = Awaited<ReturnType<typeof loadModels>>["models"];

const types = {
  postgres: ["serial", "timestamptz", "jsonb"],
  mysql: ["int AUTO_INCREMENT", "datetime", "json"],
  sqlite: ["integer", "datetime", "json"],
};

export function tables(dialect: keyof typeof types) {
  const [id, time, json] = types[dialect];
  return `
    CREATE TABLE author (id ${id} PRIMARY KEY, email varchar(40) NOT NULL UNIQUE, name varchar(20));
    CREATE TABLE post (id ${id} PRIMARY KEY, author_id int, title varchar(20) NOT NULL, views int NOT NULL DEFAULT 0,
      settings ${json}, shown_at ${time}, deleted_at ${time}, FOREIGN KEY (author_id) REFERENCES author (id) ON DELETE CASCADE);
    CREATE TABLE tag (code varchar(8) NOT NULL PRIMARY KEY);
    CREATE TABLE post_tag (post_id int NOT NULL, tag_code varchar(8) NOT NULL, PRIMARY KEY (post_id, tag_code),
      FOREIGN KEY (post_id) REFERENCES post (id) ON DELETE CASCADE, FOREIGN KEY (tag_code) REFERENCES tag (code));`;
}

/** What a user adds to the `init` of a model, whoever wrote it. */
export function beforeDefine(attributes: ModelAttributes, options: ModelOptions) {
  if (options.modelName === "Author") Object.assign(attributes.email!, { validate: { isEmail: true } });
  if (options.modelName !== "Post") return;
  const scopes = { popular: { where: { views: { [Op.gt]: 1 } } } };
  Object.assign(options, { timestamps: true, createdAt: false, updatedAt: false, paranoid: true, scopes });
}

export function handWritten(sequelize: Sequelize) {
  const options = (tableName: string) => ({ tableName, underscored: true, timestamps: false });
  const Author = sequelize.define(
    "Author",
    { email: { type: DataTypes.STRING(40), allowNull: false, unique: true }, name: DataTypes.STRING(20) },
    options("author"),
  );
  const Post = sequelize.define(
    "Post",
    {
      title: { type: DataTypes.STRING(20), allowNull: false },
      views: { type: DataTypes.INTEGER, allowNull: false, defaultValue: 0 },
      settings: DataTypes.JSON,
      shownAt: DataTypes.DATE,
    },
    options("post"),
  );
  const Tag = sequelize.define(
    "Tag",
    { code: { type: DataTypes.STRING(8), primaryKey: true } },
    options("tag"),
  );
  const through = sequelize.define("PostTag", {}, options("post_tag"));
  Author.hasMany(Post, { as: "posts", foreignKey: "authorId" });
  Post.belongsTo(Author, { as: "author", foreignKey: "authorId" });
  Post.belongsToMany(Tag, { as: "tags", through, foreignKey: "postId" });
  Tag.belongsToMany(Post, { as: "posts", through, foreignKey: "tagCode" });
  return { sequelize, Author, Post, Tag };
}

/** What each feature gave, as JSON. */
export async function runProgram({ sequelize, Author, Post, Tag }: Models) {
  const results: Record<string, unknown> = {};
  const note = (feature: string, result: unknown) => (results[feature] = JSON.parse(JSON.stringify(result)));
  const failure = (work: Promise<unknown>) =>
    work.then(
      () => "none",
      ({ name, message }) => `${name}: ${message}`,
    );
  const order = ["id"];
  const titles = async (options = {}) =>
    (await Post.findAll({ order, ...options })).map((post: Model) => post.get("title"));

  const posts = [
    {
      title: "a",
      views: 2,
      settings: { mass: 5.97e24 },
      shownAt: "2024-05-01T12:00:00+02:00",
      tags: [{ code: "x" }],
    },
    { title: "b", tags: [{ code: "y" }] },
  ];
  const include = [{ association: "posts", include: ["tags"] }];
  const ann = await Author.create({ email: "ann@example.com", posts: posts.slice(0, 1) }, { include });
  const second = await ann.createPost(posts[1], { include: ["tags"] });
  const bob = await Author.create({ email: "bob@example.com" });
  note("nested create", await Author.findAll({ include, order: ["id", ["posts", "id"]] }));
  note("bulk create", await Post.bulkCreate([{ title: "c", authorId: bob.id }, { title: "d" }]));
  note("serialisation", [second.get({ plain: true }), bob.toJSON()]);
  note("ISO string", ann.posts[0].shownAt);
  note("time filter", await titles({ where: { shownAt: { [Op.gt]: "2024-05-01T09:59:00Z" } } }));
  note("JSON filter", await titles({ where: { settings: { mass: { [Op.ne]: null } } } }));

  const moved = await Post.findByPk(second.id, { include: "author" });
  await moved.update({ authorId: bob.id });
  note("foreign key id", [moved.author.id, (await moved.getAuthor()).id, await bob.countPosts()]);
  await ann.addPost(second.id);
  await bob.setPosts([]);
  await second.setTags(["x"]);
  note("association methods", [await ann.hasPost(second), await bob.getPosts(), await second.getTags()]);
  note("separate", await Author.findAll({ order, include: { association: "posts", separate: true, order } }));
  note(
    "pagination",
    await Post.findAndCountAll({ order, include: "tags", distinct: true, limit: 2, offset: 1 }),
  );
  note("scopes", [await Post.scope("popular").count(), await ann.getPosts({ scope: "popular" })]);

  const partial = await Post.findByPk(second.id, { attributes: ["id", "title", "views"] });
  await partial.set({ title: "b2", views: 9 }).save({ fields: ["title"] });
  await second.increment("views", { by: 3 });
  note("partial save", [partial.changed(), await second.reload()]);
  note("validation", [await failure(Author.create({ email: "no" })), await failure(Post.create({}))]);
  note("unique", (await failure(Author.create({ email: "ann@example.com" }))).split(":")[0]);

  const [upserted, isNew] = await Author.upsert({ email: "ann@example.com", name: "Ann" });
  await Tag.bulkCreate([{ code: "x" }, { code: "z" }], { ignoreDuplicates: true });
  const [, isCreated] = await Author.findOrCreate({ where: { email: "bob@example.com" } });
  note("upsert", [upserted.name, isNew, isCreated, await Author.findAll({ order }), await Tag.count()]);

  const calls: string[] = [];
  for (const hook of [
    "beforeValidate",
    "beforeSave",
    "afterCreate",
    "beforeFind",
    "afterUpdate",
    "afterDestroy",
  ]) {
    Post.addHook(hook, "program", () => void calls.push(hook));
  }
  const draft = await Post.create({ title: "e", authorId: bob.id });
  await draft.update({ title: "f" });
  await draft.destroy();
  note("hooks", calls);
  note("paranoid", [await titles(), await titles({ paranoid: false }), await bob.countPosts()]);
  await draft.restore();
  note("restore", await titles());

  const undone = sequelize.transaction(async (transaction: object) => {
    const locked = await Post.findByPk(draft.id, { transaction, lock: true });
    await locked.update({ title: "g" }, { transaction });
    await locked.createAuthor({ email: "cy@example.com" }, { transaction });
    note("lock", await titles({ transaction }));
    throw new Error("undone");
  });
  note("transaction", [await failure(undone), await titles(), await Author.count()]);

  await ann.destroy();
  note("cascade", [await titles({ paranoid: false }), await sequelize.models.PostTag.count()]);
  return results;
}

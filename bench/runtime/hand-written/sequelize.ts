// As in the "Model Basics" and "Associations" of Sequelize's manual.
import { DataTypes, Model, Sequelize } from "sequelize";
import { url } from "../programs/program.js";

export const sequelize = new Sequelize(url, { logging: false });

export class Author extends Model {}
export class Post extends Model {
  declare views: number;
}
export class Visit extends Model {}
export class Voucher extends Model {}
export class Job extends Model {}

const options = { sequelize, underscored: true, timestamps: false };
const time = () => ({ type: DataTypes.DATE, allowNull: false });

Author.init({ name: { type: DataTypes.STRING(100), allowNull: false } }, { ...options, tableName: "author" });
Post.init(
  {
    title: { type: DataTypes.STRING(200), allowNull: false },
    body: DataTypes.TEXT,
    views: { type: DataTypes.INTEGER, allowNull: false },
    published: { type: DataTypes.BOOLEAN, allowNull: false },
    settings: DataTypes.JSON,
    createdAt: time(),
    publishedAt: DataTypes.DATE,
  },
  { ...options, tableName: "post" },
);
Visit.init(
  {
    path: { type: DataTypes.STRING(200), allowNull: false },
    createdAt: { ...time(), defaultValue: DataTypes.NOW },
  },
  { ...options, tableName: "visit" },
);
Voucher.init(
  {
    id: { type: DataTypes.UUID, primaryKey: true, defaultValue: DataTypes.UUIDV4 },
    label: { type: DataTypes.STRING(100), allowNull: false },
  },
  { ...options, tableName: "voucher" },
);
Job.init(
  { createdAt: time(), queuedAt: time(), startedAt: time(), finishedAt: time(), reportedAt: time() },
  { ...options, tableName: "job" },
);

Author.hasMany(Post, { as: "posts", foreignKey: "authorId" });
Post.belongsTo(Author, { as: "author", foreignKey: "authorId" });

// As in the "Defining Entities" of MikroORM's manual.
import { BetterSqliteDriver } from "@mikro-orm/better-sqlite";
import {
  Collection,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  Property,
  type Options,
} from "@mikro-orm/core";
import { MariaDbDriver } from "@mikro-orm/mariadb";
import { PostgreSqlDriver } from "@mikro-orm/postgresql";
import { randomUUID } from "node:crypto";
import { dialect, url } from "../programs/program.js";

const columnType = dialect === "postgres" ? "timestamp" : "datetime";

@Entity()
export class Author {
  @PrimaryKey({ type: "integer" }) id!: number;
  @Property({ type: "string", length: 100 }) name!: string;
  @OneToMany(() => Post, (post) => post.author) posts = new Collection<Post>(this);
}

@Entity()
export class Post {
  @PrimaryKey({ type: "integer" }) id!: number;
  @ManyToOne(() => Author) author!: Author;
  @Property({ type: "string", length: 200 }) title!: string;
  @Property({ type: "text", nullable: true }) body?: string;
  @Property({ type: "integer" }) views!: number;
  @Property({ type: "boolean" }) published!: boolean;
  @Property({ type: "json", nullable: true }) settings?: object;
  @Property({ type: "datetime", columnType }) createdAt!: Date;
  @Property({ type: "datetime", nullable: true }) publishedAt?: Date;
}

@Entity()
export class Visit {
  @PrimaryKey({ type: "integer" }) id!: number;
  @Property({ type: "string", length: 200 }) path!: string;
  @Property({ type: "datetime", columnType, defaultRaw: "current_timestamp" }) createdAt!: Date;
}

@Entity()
export class Voucher {
  @PrimaryKey({ type: "uuid" }) id: string = randomUUID();
  @Property({ type: "string", length: 100 }) label!: string;
}

@Entity()
export class Job {
  @PrimaryKey({ type: "integer" }) id!: number;
  @Property({ type: "datetime", columnType }) createdAt!: Date;
  @Property({ type: "datetime", columnType }) queuedAt!: Date;
  @Property({ type: "datetime", columnType }) startedAt!: Date;
  @Property({ type: "datetime", columnType }) finishedAt!: Date;
  @Property({ type: "datetime", columnType }) reportedAt!: Date;
}

const connections = {
  postgres: { driver: PostgreSqlDriver, clientUrl: url },
  mysql: { driver: MariaDbDriver, clientUrl: url },
  sqlite: { driver: BetterSqliteDriver, dbName: url.slice("sqlite:".length) },
};

export default { ...connections[dialect], entities: [Author, Post, Visit, Voucher, Job] } as Options;

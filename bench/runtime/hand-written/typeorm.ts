// As in the "Entities" and "Relations" of TypeORM's manual.
import {
  Column,
  CreateDateColumn,
  DataSource,
  Entity,
  JoinColumn,
  ManyToOne,
  OneToMany,
  PrimaryColumn,
  PrimaryGeneratedColumn,
} from "typeorm";
import { dialect, url } from "../programs/program.js";

const time = dialect === "postgres" ? "timestamp" : "datetime";
const instant = dialect === "postgres" ? "timestamptz" : "datetime";

@Entity()
export class Author {
  @PrimaryGeneratedColumn() id!: number;
  @Column("varchar", { length: 100 }) name!: string;
  @OneToMany(() => Post, (post) => post.author) posts!: Post[];
}

@Entity()
export class Post {
  @PrimaryGeneratedColumn() id!: number;
  @Column("integer", { name: "author_id" }) authorId!: number;
  @Column("varchar", { length: 200 }) title!: string;
  @Column("text", { nullable: true }) body!: string | null;
  @Column("integer") views!: number;
  @Column({ type: Boolean }) published!: boolean;
  @Column(dialect === "postgres" ? "jsonb" : "json", { nullable: true }) settings!: object | null;
  @Column(time, { name: "created_at" }) createdAt!: Date;
  @Column(instant, { name: "published_at", nullable: true }) publishedAt!: Date | null;
  @ManyToOne(() => Author, (author) => author.posts) @JoinColumn({ name: "author_id" }) author!: Author;
}

@Entity()
export class Visit {
  @PrimaryGeneratedColumn() id!: number;
  @Column("varchar", { length: 200 }) path!: string;
  @CreateDateColumn({ name: "created_at" }) createdAt!: Date;
}

@Entity()
export class Voucher {
  @PrimaryGeneratedColumn("uuid") id!: string;
  @Column("varchar", { length: 100 }) label!: string;
}

@Entity()
export class Job {
  @PrimaryGeneratedColumn() id!: number;
  @Column(time, { name: "created_at" }) createdAt!: Date;
  @Column(time, { name: "queued_at" }) queuedAt!: Date;
  @Column(time, { name: "started_at" }) startedAt!: Date;
  @Column(time, { name: "finished_at" }) finishedAt!: Date;
  @Column(time, { name: "reported_at" }) reportedAt!: Date;
}

@Entity()
export class Folder {
  @PrimaryColumn("varchar", { length: 36 }) id!: string;
  @Column("varchar", { length: 100 }) title!: string;
  @OneToMany(() => Note, (note) => note.folder) notes!: Note[];
  @OneToMany(() => Photo, (photo) => photo.folder) photos!: Photo[];
  @OneToMany(() => Reminder, (reminder) => reminder.folder) reminders!: Reminder[];
}

abstract class Item {
  @PrimaryColumn("varchar", { length: 36 }) id!: string;
  @Column("varchar", { name: "folder_id", length: 36 }) folderId!: string;
  @Column("varchar", { length: 100 }) title!: string;
}

@Entity()
export class Note extends Item {
  @ManyToOne(() => Folder, (folder) => folder.notes) @JoinColumn({ name: "folder_id" }) folder!: Folder;
}

@Entity()
export class Photo extends Item {
  @ManyToOne(() => Folder, (folder) => folder.photos) @JoinColumn({ name: "folder_id" }) folder!: Folder;
}

@Entity()
export class Reminder extends Item {
  @ManyToOne(() => Folder, (folder) => folder.reminders) @JoinColumn({ name: "folder_id" }) folder!: Folder;
}

const entities = [Author, Post, Visit, Voucher, Job, Folder, Note, Photo, Reminder];

export const dataSource = new DataSource(
  dialect === "sqlite"
    ? { type: "better-sqlite3", database: url.slice("sqlite:".length), entities }
    : { type: dialect === "mysql" ? "mariadb" : "postgres", url, entities },
);

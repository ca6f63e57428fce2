// The blog as MikroORM's manual would have it written. It is copied over a project's index.ts.
import { Collection, EntitySchema } from "@mikro-orm/core";

export class Author {
  id!: number;
  name!: string;
  active!: boolean;
  profile?: Profile | null;
  posts = new Collection<Post>(this);
  postsByEditor = new Collection<Post>(this);
}

export class Profile {
  author!: Author;
  bio!: string;

  get authorId(): number | undefined {
    return this.author?.id;
  }
}

export class Post {
  id!: number;
  title!: string;
  status!: string;
  meta!: object | null;
  writtenAt!: Date | null;
  deletedAt!: Date | null;
  author!: Author;
  editor?: Author | null;
  tags = new Collection<Tag>(this);

  get authorId(): number | undefined {
    return this.author?.id;
  }

  get editorId(): number | null | undefined {
    return this.editor && this.editor.id;
  }
}

export class Tag {
  code!: string;
  label!: string;
  posts = new Collection<Post>(this);
}

export class PostCount {
  name!: string;
  number!: number;
}

const relationId = { type: "integer", persist: false, getter: true } as const;

export const entities: EntitySchema[] = [
  new EntitySchema<Author>({
    class: Author,
    properties: {
      id: { type: "integer", primary: true },
      name: { type: "string", unique: true },
      active: { type: "boolean", default: true },
      profile: { kind: "1:1", entity: () => Profile, mappedBy: "author" },
      posts: { kind: "1:m", entity: () => Post, mappedBy: "author" },
      postsByEditor: { kind: "1:m", entity: () => Post, mappedBy: "editor" },
    },
  }),
  new EntitySchema<Profile>({
    class: Profile,
    properties: {
      author: { kind: "1:1", entity: () => Author, inversedBy: "profile", primary: true },
      authorId: relationId,
      bio: { type: "text" },
    },
  }),
  new EntitySchema<Post>({
    class: Post,
    properties: {
      id: { type: "integer", primary: true },
      authorId: relationId,
      editorId: relationId,
      title: { type: "string" },
      status: { type: "string", default: "draft" },
      meta: { type: "json", nullable: true },
      writtenAt: { type: "datetime", nullable: true },
      deletedAt: { type: "datetime", nullable: true },
      author: { kind: "m:1", entity: () => Author, inversedBy: "posts" },
      editor: { kind: "m:1", entity: () => Author, inversedBy: "postsByEditor", nullable: true },
      tags: { kind: "m:n", entity: () => Tag, inversedBy: "posts", pivotTable: "post_tag" },
    },
  }),
  new EntitySchema<Tag>({
    class: Tag,
    properties: {
      code: { type: "string", primary: true },
      label: { type: "string" },
      posts: { kind: "m:n", entity: () => Post, mappedBy: "tags" },
    },
  }),
  new EntitySchema<PostCount>({
    class: PostCount,
    expression: "select * from post_count",
    properties: { name: { type: "string" }, number: { type: "integer" } },
  }),
];

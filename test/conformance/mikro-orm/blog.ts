import type { TestEngine } from "../../support/databases.js";
import { dialectOf } from "../../support/schemas.js";

const words = {
  postgres: {
    start: "create type post_status as enum ('draft', 'live');",
    id: "serial primary key",
    status: "post_status",
    json: "jsonb",
    time: "timestamp",
    instant: "timestamptz",
    token: "uuid primary key default gen_random_uuid()",
  },
  mysql: {
    start: "",
    id: "int auto_increment primary key",
    status: "enum('draft', 'live')",
    json: "json",
    time: "datetime",
    instant: "datetime(3)",
    token: "char(36) primary key default (uuid())",
  },
  sqlite: {
    start: "",
    id: "integer primary key",
    status: "text",
    json: "json",
    time: "datetime",
    instant: "datetime",
    token: "text not null primary key default (lower(hex(randomblob(16))))",
  },
};

/** An ordinary schema, with rows that hold no time. */
export function blog(engine: TestEngine) {
  const { start, id, status, json, time, instant, token } = words[dialectOf(engine) as keyof typeof words];
  return `${start}
create table author (id ${id}, name varchar(40) not null unique, active boolean not null default true);
create table profile (author_id int not null primary key, bio text not null, foreign key (author_id) references author (id));
create table post (
  id ${id}, author_id int not null, editor_id int, title varchar(80) not null, status ${status} not null default 'draft',
  meta ${json}, written_at ${time}, deleted_at ${instant},
  foreign key (author_id) references author (id), foreign key (editor_id) references author (id));
create table tag (code char(4) not null primary key, label varchar(20) not null);
create table post_tag (
  post_id int not null, tag_code char(4) not null, primary key (post_id, tag_code),
  foreign key (post_id) references post (id) on delete cascade, foreign key (tag_code) references tag (code));
create table invite (id ${token}, email varchar(40) not null unique, note varchar(20) not null);
create view post_count as select a.name, a.id as number from author a;
insert into author (name) values ('ann'), ('bob');
insert into profile values (1, 'writes');
insert into post (author_id, editor_id, title, meta) values (1, 2, 'one', '{"n": 1}'), (1, null, 'two', null), (2, null, 'three', null);
insert into tag values ('news', 'News'), ('tech', 'Tech');
insert into post_tag values (1, 'news'), (1, 'tech'), (2, 'tech');`;
}

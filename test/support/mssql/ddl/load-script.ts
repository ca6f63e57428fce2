import { tokenize } from "../../../../src/sql/tokenize.js";
import type { SysCatalog } from "../sys-catalog.js";
import { Cursor } from "./cursor.js";
import { createIndex, disableIndex } from "./indexes.js";
import {
  createDefault,
  createSchema,
  createTrigger,
  createType,
  createView,
  execute,
} from "./other-objects.js";
import { alterTable, createTable } from "./tables.js";

export const batchesOf = (script: string) => script.split(/^\s*GO\s*$/im).filter((batch) => batch.trim());

const skip = () => {};

type Handlers = Record<string, (sys: SysCatalog, cursor: Cursor) => void>;

/** Statements that take up the rest of their batch. */
const wholeBatch: Handlers = {
  "create view": createView,
  "create trigger": createTrigger,
  "create default": createDefault,
  "create procedure": skip,
  "create function": skip,
  if: skip,
};

const statements: Handlers = {
  "create table": createTable,
  "alter table": alterTable,
  "alter index": disableIndex,
  "create schema": createSchema,
  "create type": createType,
  "create sequence": skip,
  "create xml schema": skip,
  "alter xml schema": skip,
  "create fulltext": skip,
  create: createIndex,
  execute,
  exec: execute,
  insert: skip,
  update: skip,
  select: skip,
  print: skip,
  set: skip,
  use: skip,
  dbcc: skip,
};

/** A statement need not end in a semicolon, if one of these begins the next. */
const statementEnds = [";", "create", "alter", "execute", "exec", "insert", "print"];

/** Fills the catalog as the script would fill a server's. Rows are not kept, and unknown syntax is an error. */
export function loadScript(sys: SysCatalog, script: string) {
  for (const batch of batchesOf(script)) {
    const cursor = new Cursor(tokenize(batch, "mssql"));
    while (!cursor.done) {
      if (cursor.take(";")) continue;
      const opening = cursor.take(...Object.keys(wholeBatch));
      if (opening) {
        wholeBatch[opening]!(sys, cursor);
        break;
      }
      const statement = new Cursor(cursor.until(...statementEnds));
      statements[statement.expect(...Object.keys(statements))]!(sys, statement);
    }
  }
}

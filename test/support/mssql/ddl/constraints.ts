import type { Token } from "../../../../src/sql/tokenize.js";
import type { SysCatalog, SysRow } from "../sys-catalog.js";
import type { Cursor } from "./cursor.js";
import { addIndex, hasClusteredIndex, readParts } from "./indexes.js";
import { printCheck, printDefinition } from "./print-definition.js";

export const constraintWords = [
  "constraint",
  "primary key",
  "unique",
  "foreign key",
  "references",
  "check",
  "default",
];

/** Where a constraint is declared. */
export interface Place {
  sys: SysCatalog;
  table: SysRow;
  column?: string;
  /** Added `WITH NOCHECK`. */
  untrusted?: boolean;
}

/** Runs once all columns of the statement exist. */
export type Constraint = { isForeignKey?: boolean; add(): void };

const actions = ["no action", "cascade", "set null", "set default"];

function identity({ sys, table }: Place, prefix: string, name: string | undefined) {
  const serial = sys.nextId().toString(16).toUpperCase().padStart(8, "0");
  return {
    name: name ?? `${prefix}__${String(table.name).slice(0, 8)}__${serial}`,
    schema_id: table.schema_id,
    parent_object_id: table.object_id,
  };
}

function readKey(cursor: Cursor, place: Place, isPrimary: boolean, name?: string): Constraint {
  const { sys, table } = place;
  const layout = cursor.take("clustered", "nonclustered");
  const key = cursor.sees("(") ? readParts(cursor) : [{ name: place.column! }];
  if (cursor.take("with")) cursor.bracketed();
  if (cursor.take("on")) cursor.name();
  return {
    add() {
      const type = isPrimary ? "PK" : "UQ";
      const object = sys.addObject(type, identity(place, type, name));
      const isClustered = layout ? layout === "clustered" : isPrimary && !hasClusteredIndex(sys, table);
      const kind = { is_unique: true, is_primary_key: isPrimary, is_unique_constraint: !isPrimary };
      addIndex(sys, table, { name: object.name, type: isClustered ? 1 : 2, ...kind }, key);
      for (const part of isPrimary ? key : []) {
        const sql = "UPDATE sys.columns SET is_nullable = 0 WHERE object_id = ? AND name = ? COLLATE NOCASE";
        sys.run(sql, table.object_id, part.name);
      }
    },
  };
}

const primaryKeyColumns = `SELECT column_id FROM sys.indexes JOIN sys.index_columns USING (object_id, index_id)
  WHERE object_id = ? AND is_primary_key ORDER BY key_ordinal`;

function readForeignKey(cursor: Cursor, place: Place, name?: string): Constraint {
  const { sys, table } = place;
  const columns = cursor.sees("(") ? readParts(cursor) : [{ name: place.column! }];
  cursor.expect("references");
  const path = cursor.path();
  const named = cursor.sees("(") ? readParts(cursor) : undefined;
  const fields: SysRow = { is_not_trusted: place.untrusted, is_system_named: name === undefined };
  for (let event; (event = cursor.take("on delete", "on update"));) {
    fields[`${event.slice("on ".length)}_referential_action`] = actions.indexOf(cursor.expect(...actions));
  }
  if (cursor.take("not for replication"))
    Object.assign(fields, { is_not_for_replication: 1, is_not_trusted: 1 });
  return {
    isForeignKey: true,
    add() {
      const target = sys.object(path);
      const referenced_object_id = target.object_id;
      const targets =
        named?.map((part) => sys.column(target, part.name)) ?? sys.all(primaryKeyColumns, target.object_id);
      const key = sys.addObject("F", identity(place, "FK", name), "foreign_keys", {
        ...fields,
        referenced_object_id,
      });
      for (const [at, part] of columns.entries()) {
        sys.insert("foreign_key_columns", {
          constraint_object_id: key.object_id,
          constraint_column_id: at + 1,
          parent_object_id: table.object_id,
          parent_column_id: sys.column(table, part.name).column_id,
          referenced_object_id,
          referenced_column_id: targets[at]!.column_id,
        });
      }
    },
  };
}

function addCheck(place: Place, condition: readonly Token[], name?: string) {
  const fields = { definition: printCheck(condition), is_not_trusted: place.untrusted };
  place.sys.addObject("C", identity(place, "CK", name), "check_constraints", fields);
}

export function bindDefault(sys: SysCatalog, column: SysRow, object: SysRow) {
  const sql = "UPDATE sys.columns SET default_object_id = ? WHERE object_id = ? AND column_id = ?";
  sys.run(sql, object.object_id, column.object_id, column.column_id);
}

function readDefault(cursor: Cursor, place: Place, name?: string): Constraint {
  const { sys, table } = place;
  const start = cursor.at;
  cursor.take("next value for");
  cursor.until("for", "not null", "null", "collate", "rowguidcol", ...constraintWords);
  const definition = printDefinition(cursor.tokens.slice(start, cursor.at));
  const columnName = cursor.take("for") ? cursor.name() : place.column!;
  return {
    add() {
      const column = sys.column(table, columnName);
      const fields = { definition, parent_column_id: column.column_id };
      bindDefault(
        sys,
        column,
        sys.addObject("D", identity(place, "DF", name), "default_constraints", fields),
      );
    },
  };
}

export function readConstraint(cursor: Cursor, place: Place): Constraint {
  const name = cursor.take("constraint") && cursor.name();
  if (cursor.take("primary key")) return readKey(cursor, place, true, name);
  if (cursor.take("unique")) return readKey(cursor, place, false, name);
  if (cursor.take("default")) return readDefault(cursor, place, name);
  if (cursor.take("foreign key") || cursor.sees("references")) return readForeignKey(cursor, place, name);
  cursor.expect("check");
  const condition = cursor.bracketed();
  return { add: () => addCheck(place, condition, name) };
}

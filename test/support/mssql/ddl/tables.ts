import type { SysCatalog, SysRow } from "../sys-catalog.js";
import { constraintWords, readConstraint, type Constraint, type Place } from "./constraints.js";
import { itemsOf, type Cursor } from "./cursor.js";
import { printDefinition } from "./print-definition.js";
import { inferType, readType } from "./read-type.js";
import { addTableFeatures } from "./table-features.js";

const columnOptions: Record<string, SysRow> = {
  "not null": { is_nullable: false },
  null: { is_nullable: true },
  identity: { is_identity: true, is_nullable: false },
  "not for replication": {},
  rowguidcol: { is_rowguidcol: true },
  sparse: { is_sparse: true },
  "generated always as row start": { generated_always_type: 1, is_nullable: false },
  "generated always as row end": { generated_always_type: 2, is_nullable: false },
  hidden: { is_hidden: true },
};

function readColumn(cursor: Cursor, place: Place) {
  const { sys, table } = place;
  const name = cursor.name();
  const expression = cursor.take("as") && cursor.until("persisted", ...constraintWords);
  const is_persisted = cursor.take("persisted") !== undefined;
  const fields = expression ? inferType(sys, expression, sys.columns(table)) : readType(sys, cursor);
  const constraints: Constraint[] = [];
  while (!cursor.done) {
    const option = cursor.take(...Object.keys(columnOptions));
    if (option) Object.assign(fields, columnOptions[option]);
    else if (cursor.take("collate")) fields.collation_name = cursor.name();
    else constraints.push(readConstraint(cursor, { ...place, column: name }));
    if (option === "identity" && cursor.sees("(")) cursor.bracketed();
  }
  const column = sys.addColumn(table, { name, ...fields, is_computed: Boolean(expression) });
  if (expression)
    sys.insert("computed_columns", { ...column, is_persisted, definition: printDefinition(expression) });
  return constraints;
}

function addDefinitions(definitions: Cursor[], place: Place) {
  const constraints = definitions.flatMap((cursor) => {
    if (cursor.sees("period for system_time")) return [];
    if (!cursor.sees(...constraintWords)) return readColumn(cursor, place);
    const own = [];
    while (!cursor.done) own.push(readConstraint(cursor, place));
    return own;
  });
  // A foreign key may point at a key that the same statement declares after it.
  for (const constraint of constraints) if (!constraint.isForeignKey) constraint.add();
  for (const constraint of constraints) if (constraint.isForeignKey) constraint.add();
}

/** The statement after `CREATE TABLE`. */
export function createTable(sys: SysCatalog, cursor: Cursor) {
  const path = cursor.path();
  const table = sys.addObject("U", { name: path.at(-1), schema_id: sys.schemaId(path.at(-2)) }, "tables");
  sys.insert("indexes", { object_id: table.object_id, index_id: 0, type: 0 });
  if (cursor.sees("(")) addDefinitions(cursor.list(), { sys, table });
  addTableFeatures(sys, table, cursor);
}

/** The statement after `ALTER TABLE`. */
export function alterTable(sys: SysCatalog, cursor: Cursor) {
  const table = sys.object(cursor.path());
  const untrusted = cursor.take("with nocheck", "with check") === "with nocheck";
  const action = cursor.expect(
    "add",
    "drop column",
    "nocheck constraint",
    "check constraint",
    "disable trigger",
  );
  if (action === "add") return addDefinitions(itemsOf(cursor.rest()), { sys, table, untrusted });
  const change = (sql: string) =>
    sys.run(`${sql} = ? AND name = ?`, table.object_id, cursor.rest()[0]!.value);
  if (action === "drop column") change("DELETE FROM sys.columns WHERE object_id");
  if (action === "disable trigger") change("UPDATE sys.triggers SET is_disabled = 1 WHERE parent_id");
  if (!action.endsWith("constraint")) return;
  const state = action === "check constraint" ? "is_disabled = 0" : "is_disabled = 1, is_not_trusted = 1";
  for (const view of ["foreign_keys", "check_constraints"])
    change(`UPDATE sys.${view} SET ${state} WHERE parent_object_id`);
}

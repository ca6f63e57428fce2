import { isToken } from "../../../../src/sql/tokenize.js";
import type { SysCatalog } from "../sys-catalog.js";
import { bindDefault } from "./constraints.js";
import { itemsOf, type Cursor } from "./cursor.js";
import { inferType, readType } from "./read-type.js";

// Each function takes its statement after the opening keywords.

function newName(sys: SysCatalog, cursor: Cursor) {
  const path = cursor.path();
  return { name: path.at(-1), schema_id: sys.schemaId(path.at(-2)) };
}

export function createSchema(sys: SysCatalog, cursor: Cursor) {
  const { last } = sys.one("SELECT max(schema_id) AS last FROM sys.schemas WHERE schema_id < 16384");
  sys.insert("schemas", { name: cursor.name(), schema_id: Number(last) + 1 });
}

export function createType(sys: SysCatalog, cursor: Cursor) {
  const name = newName(sys, cursor);
  cursor.expect("from");
  const base = readType(sys, cursor);
  const own = { user_type_id: sys.nextId(), is_user_defined: true, is_nullable: !cursor.sees("not null") };
  sys.insert("types", { ...base, ...name, ...own });
}

export function createDefault(sys: SysCatalog, cursor: Cursor) {
  sys.addObject("D", newName(sys, cursor));
}

export function createTrigger(sys: SysCatalog, cursor: Cursor) {
  const name = cursor.path().at(-1);
  cursor.expect("on");
  const parent = cursor.take("database")
    ? {}
    : { parent_class: 1, parent_id: sys.object(cursor.path()).object_id };
  const header = cursor.until("as");
  const says = (word: string) => header.some((token) => isToken(token, word));
  const object_id = sys.nextId();
  sys.insert("triggers", { name, object_id, type: "TR", is_instead_of_trigger: says("instead"), ...parent });
  for (const [at, event] of ["insert", "update", "delete"].entries()) {
    if (says(event)) sys.insert("trigger_events", { object_id, type: at + 1 });
  }
}

/** Only a view of one table is loaded: the columns of any other would take a query compiler. */
export function createView(sys: SysCatalog, cursor: Cursor) {
  const name = newName(sys, cursor);
  cursor.take("with schemabinding");
  const items = cursor.take("as select") && itemsOf(cursor.until("from"));
  const path = cursor.take("from") && !cursor.sees("(") && cursor.path();
  const isSimple = items && path && (cursor.done || cursor.sees("where", "group by", ";"));
  if (!isSimple || items.some((item) => item.sees("*"))) return void sys.skippedViews.add(name.name);

  const columns = sys.columns(sys.object(path));
  const view = sys.addObject("V", name, "views");
  for (const item of items) {
    const hasAlias = isToken(item.tokens.at(-2), "as");
    const expression = hasAlias ? item.tokens.slice(0, -2) : item.tokens;
    const source =
      expression.length === 1 ? columns.find(({ name }) => name === expression[0]!.value) : undefined;
    const fields = { name: item.tokens.at(-1)!.value, is_identity: source?.is_identity };
    sys.addColumn(view, { ...inferType(sys, expression, columns), ...fields });
  }
}

const propertyParameters =
  "name value level0type level0name level1type level1name level2type level2name".split(" ");

function addProperty(sys: SysCatalog, items: Cursor[]) {
  const given = items.map((item, at) => {
    const parameter = item.take("@") ? item.name().toLowerCase() : propertyParameters[at];
    item.take("=");
    return [parameter, item.sees("null") ? undefined : item.name()];
  });
  const { name, value, level0name, level1type, level1name, level2type, level2name } =
    Object.fromEntries(given);
  if (!/^(table|view)$/i.test(level1type ?? "")) return;
  const owner = "SELECT * FROM sys.objects WHERE name = ? COLLATE NOCASE AND schema_id = ?";
  const [table] = sys.all(owner, level1name, sys.schemaId(level0name));
  if (!table) return;
  const add = (fields: object) =>
    sys.insert("extended_properties", { name, value, major_id: table.object_id, ...fields });
  if (level2type === undefined) add({ class: 1 });
  else if (/^column$/i.test(level2type)) add({ class: 1, minor_id: sys.column(table, level2name).column_id });
  else if (/^index$/i.test(level2type)) {
    const sql = "SELECT index_id FROM sys.indexes WHERE object_id = ? AND name = ? COLLATE NOCASE";
    add({ class: 7, minor_id: sys.one(sql, table.object_id, level2name).index_id });
  }
}

export function execute(sys: SysCatalog, cursor: Cursor) {
  const procedure = cursor.path().at(-1)!.toLowerCase();
  const items = itemsOf(cursor.rest());
  if (procedure === "sp_addextendedproperty") return addProperty(sys, items);
  if (procedure !== "sp_bindefault") cursor.fail();
  const [object, column] = items.map((item) => item.name().split("."));
  bindDefault(sys, sys.column(sys.object(column!.slice(0, -1)), column!.at(-1)!), sys.object(object!));
}

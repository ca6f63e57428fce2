import { tokenize } from "../../../../src/sql/tokenize.js";
import type { SysCatalog, SysRow } from "../sys-catalog.js";
import { Cursor } from "./cursor.js";
import { addIndex } from "./indexes.js";
import { readType, typeFields } from "./read-type.js";

const typeNamed = (sys: SysCatalog, type: string) => readType(sys, new Cursor(tokenize(type, "mssql")));

function mark(sys: SysCatalog, table: SysRow, assignments: string) {
  sys.run(`UPDATE sys.tables SET ${assignments} WHERE object_id = ?`, table.object_id);
}

function addHistory(sys: SysCatalog, table: SysRow, kind: "temporal_type" | "ledger_type") {
  const name = `MSSQL_${kind === "ledger_type" ? "Ledger" : "Temporal"}HistoryFor_${table.object_id}`;
  const history = sys.addObject("U", { name, schema_id: table.schema_id }, "tables", { [kind]: 1 });
  for (const column of sys.columns(table))
    sys.addColumn(history, { name: column.name, ...typeFields(column) });
  mark(sys, table, `${kind} = 2, history_table_id = ${history.object_id}`);
}

function addLedgerColumns(sys: SysCatalog, table: SysRow) {
  const names = [
    "start_transaction_id",
    "end_transaction_id",
    "start_sequence_number",
    "end_sequence_number",
  ];
  for (const [at, name] of names.entries()) {
    const fields = { name: `ledger_${name}`, generated_always_type: 5 + at, is_hidden: true };
    sys.addColumn(table, { ...typeNamed(sys, "bigint"), ...fields });
  }
}

/** A graph table has a hidden id under a unique index, and visible columns that are computed from it. */
function addGraphColumns(sys: SysCatalog, table: SysRow, kind: string) {
  const suffix = Number(table.object_id).toString(16).toUpperCase().padStart(32, "0");
  const id = `graph_id_${suffix}`;
  sys.addColumn(table, { ...typeNamed(sys, "bigint"), name: id, graph_type: 1, is_hidden: true });
  const shown = kind === "node" ? { node: 2 } : { edge: 2, from: 5, to: 8 };
  for (const [role, graph_type] of Object.entries(shown)) {
    sys.addColumn(table, { ...typeNamed(sys, "nvarchar(1000)"), name: `$${role}_id_${suffix}`, graph_type });
  }
  addIndex(sys, table, { name: `GRAPH_UNIQUE_INDEX_${suffix}`, type: 2, is_unique: true }, [{ name: id }]);
  mark(sys, table, `is_${kind} = 1`);
}

/** What follows the columns of `CREATE TABLE`: system versioning, a ledger, or a place in a graph. */
export function addTableFeatures(sys: SysCatalog, table: SysRow, cursor: Cursor) {
  while (!cursor.done) {
    const clause = cursor.expect("as", "with", "on", "textimage_on");
    if (clause === "as") addGraphColumns(sys, table, cursor.expect("node", "edge"));
    else if (clause !== "with") cursor.name();
    else {
      const options = cursor.list();
      const isOn = (name: string) => options.some((option) => option.sees(`${name} = on`));
      if (isOn("ledger")) addLedgerColumns(sys, table);
      if (isOn("system_versioning")) addHistory(sys, table, isOn("ledger") ? "ledger_type" : "temporal_type");
    }
  }
}

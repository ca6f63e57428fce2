import { tableId } from "../../catalog/table-id.js";
import type { Conflict } from "../../sync/sync-plan.js";
import { editsAtStake } from "../edits-at-stake.js";
import type { SchemaRenames } from "../named-objects.js";
import { tableConstraints } from "../table-facts.js";
import { findColumnRenames } from "./column-renames.js";
import type { Evidence, Inquiry } from "./evidence.js";
import { findTableRenames } from "./table-renames.js";

// A rename is what the config or the user's own mapping states, or what a constraint that stayed proves.
// A likeness only picks the rename to ask about.

/** The tables and columns that were renamed since the last run, and a conflict where that is in doubt and matters. */
export function findSchemaRenames(evidence: Evidence): SchemaRenames & { readonly conflicts: Conflict[] } {
  const { code, catalog, model, before, renamesIn } = evidence;
  const inquiry: Inquiry = {
    ...evidence,
    tables: new Map(catalog.tables.map((table) => [tableId(catalog, table), table])),
    constraintsOf: tableConstraints(model),
    atStake: editsAtStake(code, before, renamesIn),
  };
  const { renamed: tables, conflicts } = findTableRenames(inquiry);
  const formerIds = new Map([...tables].map(([from, to]) => [to, from]));
  const columns = new Map<string, Map<string, string>>();
  for (const [idNow, table] of new Map(model.entities.map((entity) => [entity.tableId, entity.table]))) {
    const id = formerIds.get(idNow) ?? idNow;
    const found = findColumnRenames(inquiry, id, idNow, table);
    conflicts.push(...found.conflicts);
    if (found.renamed.size > 0) columns.set(id, found.renamed);
  }
  return { tables, columns, conflicts };
}

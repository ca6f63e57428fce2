import type { Database } from "../../catalog/catalog.js";
import { tableId } from "../../catalog/table-id.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import { byTable } from "../shared/rows.js";
import { isMapped } from "./columns.js";
import type { CatalogRows } from "./rows.js";

/** A kind of loss: the columns, indexes or constraints that suffer it, and what to say of them. */
interface Loss {
  readonly code: string;
  readonly rows: readonly { readonly table: number; readonly name: string }[];
  readonly message: (names: string) => string;
}

function lossesOf(rows: CatalogRows): Loss[] {
  const types = new Set(rows.types.map((type) => type.id));
  const columns = rows.columns.filter(isMapped);
  return [
    {
      code: "hidden-definition",
      rows: [
        ...columns.filter((row) => row.defaultConstraint !== null && row.default === null),
        ...columns.filter((row) => row.isPersisted !== null && row.expression === null),
        ...rows.checks.filter((row) => row.definition === null),
        ...rows.indexParts.filter((row) => row.hasFilter && row.filter === null),
      ],
      message: (names) =>
        `This login cannot see the default, expression or condition of ${names}. Grant it VIEW DEFINITION.`,
    },
    {
      code: "hidden-type",
      rows: columns.filter((row) => !types.has(row.userType)),
      message: (names) =>
        `This login cannot see the declared type of ${names}; an alias is read as the type below it. ` +
        "Grant it VIEW DEFINITION.",
    },
    {
      code: "hidden-target",
      rows: rows.foreignKeyParts.filter((row) => row.target === null),
      message: (names) =>
        `This login cannot see the target of ${names}, so there is no navigation. Grant it VIEW DEFINITION.`,
    },
    {
      code: "bound-default",
      rows: columns.filter((row) => row.defaultId !== 0 && row.defaultConstraint === null),
      message: (names) =>
        `The default of ${names} was bound with sp_bindefault, so the mapping leaves it out. ` +
        "Replace it with a DEFAULT constraint.",
    },
    {
      code: "disabled-primary-key",
      rows: rows.indexParts.filter((row) => row.isPrimaryKey && row.isDisabled),
      message: (names) =>
        `The primary key ${names} is disabled, so it is not used as a key. Rebuild its index.`,
    },
    {
      code: "graph-table",
      rows: rows.columns.filter((row) => row.graphType !== null),
      message: () => "Its graph columns are left out, and so is the table if it has no others.",
    },
  ];
}

/** One warning for each table and kind of loss. */
export function warningsOf(database: Database, rows: CatalogRows): Warning[] {
  return lossesOf(rows).flatMap((loss) => {
    const affected = byTable(loss.rows);
    return rows.tables
      .filter((table) => affected(table.id).length > 0)
      .map((table) => {
        const names = [...new Set(affected(table.id).map((row) => row.name))].sort();
        return warning(loss.code, tableId(database, table), loss.message(names.join(", ")));
      });
  });
}

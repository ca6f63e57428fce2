import type { Index, PrimaryKey } from "../../catalog/table.js";
import { defined, nonEmpty } from "../shared/defined.js";
import type { Group } from "../shared/rows.js";
import { unbracketed } from "../shared/sql-text.js";
import type { IndexPartRow } from "./rows.js";

/** The names of a table's mapped columns, by `column_id`. */
export type ColumnNames = ReadonlyMap<number, string>;

const methods: Readonly<Record<number, string>> = {
  3: "xml",
  4: "spatial",
  5: "columnstore",
  6: "columnstore",
  7: "hash",
  8: "vector",
  9: "json",
};

/** The other rows are included or partitioning columns. An XML, spatial or columnstore index has no key. */
function keyOf(rows: Group<IndexPartRow>): readonly IndexPartRow[] {
  return (
    nonEmpty(rows.filter((row) => row.keyOrdinal > 0).sort((a, b) => a.keyOrdinal - b.keyOrdinal)) ?? rows
  );
}

/** Nothing for an index on unmapped columns alone, such as the one that each graph table gets. */
export function indexOf(rows: Group<IndexPartRow>, names: ColumnNames): Index | undefined {
  const [index] = rows;
  const key = keyOf(rows);
  if (!key.some((row) => names.has(row.column))) return undefined;
  const included = key === rows ? [] : rows.filter((row) => row.isIncluded);
  return defined({
    name: index.name,
    parts: key.map((row) =>
      defined({ column: names.get(row.column), descending: row.isDescending || undefined }),
    ),
    unique: index.isUnique,
    constraint: index.isConstraint || undefined,
    filter: index.filter === null ? undefined : unbracketed(index.filter, "mssql"),
    method: methods[index.type],
    includedColumns: nonEmpty(included.flatMap((row) => names.get(row.column) ?? [])),
    // Without its filter, a unique index would seem to hold for every row.
    unusable: index.isDisabled || (index.hasFilter && index.filter === null) || undefined,
  });
}

/** Nothing unless the index is an enabled primary key, all of whose columns are mapped. */
export function primaryKeyOf(rows: Group<IndexPartRow>, names: ColumnNames): PrimaryKey | undefined {
  const [{ name, isPrimaryKey, isDisabled }] = rows;
  if (!isPrimaryKey || isDisabled) return undefined;
  const columns = keyOf(rows).map((row) => names.get(row.column));
  return columns.every((column) => column !== undefined) ? { name, columns } : undefined;
}

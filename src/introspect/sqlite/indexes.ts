import type { Index, IndexPart } from "../../catalog/table.js";
import { peelBrackets, textOf } from "../../sql/brackets.js";
import { isToken, tokenize, type Token } from "../../sql/tokenize.js";
import { defined } from "../shared/defined.js";
import type { Group } from "../shared/rows.js";
import { firstList } from "../shared/sql-text.js";
import { columnsKey, foldCase, type Declarations } from "./parse-table.js";
import type { IndexPartRow } from "./rows.js";

function expressionOf(sql: string, part: readonly Token[]): string {
  const hasDirection = isToken(part.at(-1), "asc") || isToken(part.at(-1), "desc");
  return textOf(sql, peelBrackets(hasDirection ? part.slice(0, -1) : part));
}

function columnPart(row: IndexPartRow, column: string, declared: Declarations): IndexPart {
  const hasOwnCollation = foldCase(row.collation) !== foldCase(declared.collations.get(column) ?? "binary");
  const collation = /^\w+$/.test(row.collation) ? row.collation : `"${row.collation.replaceAll('"', '""')}"`;
  return defined({
    column,
    descending: row.descending === 1 || undefined,
    modifiers: hasOwnCollation ? `COLLATE ${collation}` : undefined,
  });
}

/** `sql` is the `CREATE INDEX`, which alone has the expressions and the filter. A constraint has none. */
export function indexOf(rows: Group<IndexPartRow>, declared: Declarations, sql = ""): Index {
  const [{ index, origin, isUnique, isPartial }] = rows;
  const needsText = isPartial === 1 || rows.some((row) => row.column === null);
  const { items, after } = firstList(needsText ? tokenize(sql, "sqlite") : []);
  const parts = rows.map((row) =>
    row.column === null
      ? defined({
          expression: expressionOf(sql, items[row.position] ?? []),
          descending: row.descending === 1 || undefined,
        })
      : columnPart(row, row.column, declared),
  );
  return defined({
    name: origin === "u" ? declared.uniqueNames.get(columnsKey(rows.map((row) => row.column ?? ""))) : index,
    parts,
    unique: isUnique === 1,
    constraint: origin === "u" || undefined,
    filter: isPartial === 1 ? textOf(sql, peelBrackets(after.slice(1))) : undefined,
  });
}

import type { Index, IndexPart, PrimaryKey } from "../../catalog/table.js";
import { closingBracket, peelBrackets, textOf } from "../../sql/brackets.js";
import { isToken, tokenize, type Token } from "../../sql/tokenize.js";
import { defined, nonEmpty } from "../shared/defined.js";
import { firstList, unbracketed } from "../shared/sql-text.js";
import { deferrableOf, type ColumnNames } from "./constraints.js";
import type { ConstraintRow, IndexRow } from "./rows.js";

/** A printed part is a column, a call or a bracketed expression, and then its modifiers. */
function printedPart(definition: string, tokens: readonly Token[], isColumn: boolean): IndexPart {
  const open = tokens.findIndex((token) => isToken(token, "("));
  const end = isColumn ? 1 : closingBracket(tokens, open) + 1;
  const modifiers = tokens.slice(end);
  const direction = modifiers.findIndex((token) => isToken(token, "desc"));
  const stretches =
    direction < 0 ? [modifiers] : [modifiers.slice(0, direction), modifiers.slice(direction + 1)];
  const texts = stretches.map((stretch) => textOf(definition, stretch));
  return {
    expression: isColumn ? undefined : textOf(definition, peelBrackets(tokens.slice(0, end))),
    modifiers: texts.join(" ").trim() || undefined,
  };
}

function partsOf(row: IndexRow, numbers: readonly number[], names: ColumnNames): IndexPart[] {
  const options = row.options.split(" ").map(Number);
  const { definition } = row;
  const printed = definition === null ? [] : firstList(tokenize(definition, "postgres")).items;
  return numbers.map((number, position) => {
    const tokens = printed[position];
    const part = definition && tokens ? printedPart(definition, tokens, number !== 0) : {};
    return defined({
      column: number === 0 ? undefined : names(number),
      expression: part.expression,
      descending: ((options[position] ?? 0) & 1) === 1 || undefined,
      modifiers: part.modifiers,
    });
  });
}

function indexOf(row: IndexRow, constraint: ConstraintRow | undefined, names: ColumnNames): Index {
  const numbers = row.columns.split(" ").map(Number);
  return defined({
    name: constraint?.name ?? row.name,
    parts: partsOf(row, numbers.slice(0, row.keyCount), names),
    unique: row.isUnique,
    constraint: constraint && true,
    filter: row.filter === null ? undefined : unbracketed(row.filter, "postgres"),
    method: row.method === "btree" ? undefined : row.method,
    includedColumns: nonEmpty(numbers.slice(row.keyCount).map(names)),
    parameters: row.parameters ?? undefined,
    unusable: !row.isValid || undefined,
    nullsNotDistinct: row.nullsNotDistinct || undefined,
    withoutOverlaps: constraint?.hasPeriod || undefined,
    deferrable: constraint && deferrableOf(constraint),
  });
}

export function primaryKeyOf(
  row: ConstraintRow,
  indexes: readonly IndexRow[],
  names: ColumnNames,
): PrimaryKey {
  const own = indexes.find(({ id }) => id === row.index);
  const { deferrable, includedColumns, parameters, withoutOverlaps } = own ? indexOf(own, row, names) : {};
  const columns = (row.columns ?? []).map(names);
  return defined({ name: row.name, columns, deferrable, includedColumns, parameters, withoutOverlaps });
}

/** Leaves out the indexes behind the primary key and exclusion constraints. */
export function indexesOf(
  rows: readonly IndexRow[],
  constraints: readonly ConstraintRow[],
  names: ColumnNames,
): Index[] {
  // The index of a foreign key is one of its target's, which may be this very table.
  const owners = new Map(constraints.filter(({ kind }) => kind !== "f").map((row) => [row.index, row]));
  return rows.flatMap((row) => {
    const owner = owners.get(row.id);
    return owner === undefined || owner.kind === "u" ? [indexOf(row, owner, names)] : [];
  });
}

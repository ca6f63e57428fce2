import type { Column } from "../../catalog/column.js";
import { memoize } from "../../collections/memoize.js";
import { defined } from "../shared/defined.js";
import { unbracketed } from "../shared/sql-text.js";
import { columnDefault } from "./column-default.js";
import { columnType } from "./column-type.js";
import type { ColumnRow, SequenceRow, TypeRow } from "./rows.js";

/** A column is serial when its default draws on a sequence that it owns. */
function identityOf(row: ColumnRow, sequences: readonly SequenceRow[]): Column["identity"] {
  if (row.identity !== "") return row.identity === "a" ? "always" : "by-default";
  const isSerial = sequences.some(
    ({ position, name }) =>
      position === row.position && row.expression === `nextval('${name.replaceAll("'", "''")}'::regclass)`,
  );
  return isSerial ? "serial" : undefined;
}

function identitySequenceOf(row: ColumnRow, sequences: readonly SequenceRow[]): Column["identitySequence"] {
  const sequence =
    row.identity === "" ? undefined : sequences.find(({ position }) => position === row.position);
  return sequence && { start: sequence.start, increment: sequence.increment };
}

export type ColumnMaker = (row: ColumnRow, sequences: readonly SequenceRow[], comment?: string) => Column;

export function columnMaker(typeRows: readonly TypeRow[]): ColumnMaker {
  const types = new Map(typeRows.map((type) => [type.id, type]));
  const typeOf = memoize(
    (row: ColumnRow) => columnType(row, types),
    (row) => `${row.dimensions} ${row.rawType}`,
  );
  const defaultOf = memoize(columnDefault);
  return (row, sequences, comment) =>
    defined({
      name: row.name,
      type: typeOf(row),
      nullable: !row.notNull,
      default: row.expression === null || row.generated !== "" ? undefined : defaultOf(row.expression),
      identity: identityOf(row, sequences),
      identitySequence: identitySequenceOf(row, sequences),
      generated:
        row.expression === null || row.generated === ""
          ? undefined
          : { expression: unbracketed(row.expression, "postgres"), stored: row.generated === "s" },
      collation: row.collation ?? undefined,
      nondeterministic: row.isNondeterministic || undefined,
      comment,
    });
}

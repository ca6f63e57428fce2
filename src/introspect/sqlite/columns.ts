import type { Column, ColumnDefault, ColumnType } from "../../catalog/column.js";
import { memoize } from "../../collections/memoize.js";
import { peelBrackets, textOf } from "../../sql/brackets.js";
import { tokenize } from "../../sql/tokenize.js";
import { constantDefault } from "../shared/constant-default.js";
import { defined } from "../shared/defined.js";
import { firstList, sizesOf } from "../shared/sql-text.js";
import type { Declarations } from "./parse-table.js";
import type { ColumnRow } from "./rows.js";

const sizedByPrecision = /dec|num|real|floa|doub|time|money/;

/** A declared type is free text, and SQLite enforces none of its sizes. */
function columnType(raw: string): ColumnType {
  const list = firstList(tokenize(raw, "sqlite"));
  const name = list.before.map((token) => token.value.toLowerCase()).join(" ");
  const [size, scale] = sizesOf(list);
  const isPrecision = scale !== undefined || sizedByPrecision.test(name);
  const isInteger = !isPrecision && name.includes("int");
  return defined({
    raw,
    name,
    length: isPrecision || isInteger ? undefined : size,
    precision: isPrecision ? size : undefined,
    scale,
    displayWidth: isInteger ? size : undefined,
  });
}

/** Keywords, blobs and hexadecimal numbers may follow `DEFAULT` without brackets. */
const needsNoBrackets = /^(current_(time|date|timestamp)|x'[\da-f]*'|[+-]?0x[\da-f]+)$/i;

/** `printed` comes from the pragma, which drops the brackets that an expression needs. */
function columnDefault(printed: string): ColumnDefault {
  const tokens = peelBrackets(tokenize(printed, "sqlite"));
  const sql = textOf(printed, tokens);
  const constant = constantDefault(tokens, sql);
  if (constant) return constant;
  if (needsNoBrackets.test(sql)) return { kind: "expression", sql };
  // A name, quoted or not, stands for its own text: `DEFAULT "new"`, `DEFAULT new`.
  const [name] = tokens;
  if (name && tokens.length === 1) return { kind: "literal", sql, value: name.value, form: "string" };
  return { kind: "expression", sql: `(${sql})` };
}

const [virtualColumn, storedColumn] = [2, 3];

export type ColumnMaker = (row: ColumnRow, declared: Declarations, isRowid: boolean) => Column;

export function columnMaker(): ColumnMaker {
  const typeOf = memoize(columnType);
  const defaultOf = memoize(columnDefault);
  return (row, declared, isRowid) => {
    const collation = declared.collations.get(row.name);
    const numbering = declared.autoIncrement ? "auto-increment" : "rowid";
    return defined<Column>({
      name: row.name,
      type: typeOf(row.type),
      nullable: row.notNull === 0 && !isRowid,
      default: row.default === null ? undefined : defaultOf(row.default),
      identity: isRowid ? numbering : undefined,
      generated:
        row.hidden === virtualColumn || row.hidden === storedColumn
          ? { expression: declared.expressions.get(row.name), stored: row.hidden === storedColumn }
          : undefined,
      collation: collation?.toLowerCase() === "binary" ? undefined : collation,
    });
  };
}

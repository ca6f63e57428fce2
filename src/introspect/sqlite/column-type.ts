import type { ColumnType } from "../../catalog/column.js";
import { tokenize } from "../../sql/tokenize.js";
import { defined } from "../shared/defined.js";
import { firstList, sizesOf } from "../shared/sql-text.js";

const sizedByPrecision = /dec|num|real|floa|doub|time|money/;

/** A declared type is free text, and SQLite enforces none of its sizes. */
export function columnType(raw: string): ColumnType {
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

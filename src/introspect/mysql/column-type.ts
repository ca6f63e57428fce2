import type { ColumnType } from "../../catalog/column.js";
import { isToken, tokenize } from "../../sql/tokenize.js";
import { defined } from "../shared/defined.js";
import { firstList, sizesOf } from "../shared/sql-text.js";
import type { ColumnRow } from "./rows.js";

const sizedByLength = /^((var)?(char|binary)|bit|vector)$/;
const sizedByPrecision = /^(decimal|float|double|time|datetime|timestamp)$/;
const integer = /^(tiny|small|medium|big)?int$/;

/** Sizes come from `COLUMN_TYPE`, as the numeric columns of the catalog also give those never declared. */
export function columnType({ dataType, columnType: raw }: ColumnRow): ColumnType {
  const name = dataType.toLowerCase();
  const tokens = tokenize(raw, "mysql");
  const list = firstList(tokens);
  const hasLabels = name === "enum" || name === "set";
  const [size, scale] = hasLabels ? [] : sizesOf(list);
  return defined({
    raw,
    name,
    length: sizedByLength.test(name) ? size : undefined,
    precision: sizedByPrecision.test(name) ? size : undefined,
    scale,
    values: hasLabels ? list.items.map(([label]) => label?.value ?? "") : undefined,
    unsigned: tokens.some((token) => isToken(token, "unsigned")) || undefined,
    zerofill: tokens.some((token) => isToken(token, "zerofill")) || undefined,
    displayWidth: integer.test(name) ? size : undefined,
  });
}

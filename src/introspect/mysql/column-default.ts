import type { ColumnDefault } from "../../catalog/column.js";
import { closingBracket, peelBrackets } from "../../sql/brackets.js";
import { isToken, tokenize } from "../../sql/tokenize.js";
import { constantDefault } from "../shared/constant-default.js";
import { expressionOf } from "./expression.js";
import type { ColumnRow } from "./rows.js";
import type { Server } from "./server.js";

const numeric = /^((tiny|small|medium|big)?int|decimal|float|double|year)$/;
const binary = /^((var)?binary|(tiny|medium|long)?blob)$/;
const currentTimestamp = /^current_timestamp(\(\d*\))?$/i;

/** MariaDB says `NULL` of every nullable column, whether that was declared or not, so it counts as none. */
function fromSql(sql: string, dataType: string): ColumnDefault | undefined {
  const tokens = peelBrackets(tokenize(sql, "mysql"));
  const constant = constantDefault(tokens, sql);
  if (constant?.kind === "null") return undefined;
  // The catalog holds text, and turns each byte that is none into a question mark.
  if (constant && binary.test(dataType) && sql.includes("?")) return { kind: "unknown" };
  const isNextval = isToken(tokens[0], "nextval") && closingBracket(tokens, 1) === tokens.length - 1;
  return constant ?? { kind: isNextval ? "sequence" : "expression", sql };
}

/** MySQL gives the bare value, so only the type and `EXTRA` tell a string from a number or an expression. */
function fromValue(value: string, { dataType, extra }: ColumnRow, server: Server): ColumnDefault {
  if (/^(datetime|timestamp)$/.test(dataType) && currentTimestamp.test(value)) {
    return { kind: "expression", sql: value };
  }
  if (/\bDEFAULT_GENERATED\b/i.test(extra))
    return { kind: "expression", sql: `(${expressionOf(value, server)})` };
  const isHexadecimal = server.escapesExpressions && binary.test(dataType) && /^0x[\dA-F]*$/i.test(value);
  if (isHexadecimal && value === "0x") return { kind: "literal", sql: "''", value: "", form: "string" };
  if (isHexadecimal || dataType === "bit") return { kind: "expression", sql: value };
  if (numeric.test(dataType)) return { kind: "literal", sql: value, value, form: "number" };
  const sql = `'${value.replaceAll("\\", "\\\\").replaceAll("'", "''").replaceAll("\0", "\\0")}'`;
  return { kind: "literal", sql, value, form: "string" };
}

export function columnDefault(row: ColumnRow, server: Server): ColumnDefault | undefined {
  if (row.default === null) return undefined;
  return server.printsDefaultsAsSql
    ? fromSql(row.default, row.dataType)
    : fromValue(row.default, row, server);
}

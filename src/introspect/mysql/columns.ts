import type { Column, ColumnDefault, ColumnType } from "../../catalog/column.js";
import { memoize } from "../../collections/memoize.js";
import { closingBracket, peelBrackets } from "../../sql/brackets.js";
import { isToken, tokenize } from "../../sql/tokenize.js";
import { constantDefault } from "../shared/constant-default.js";
import { defined } from "../shared/defined.js";
import { firstList, sizesOf } from "../shared/sql-text.js";
import { expressionOf } from "./expression.js";
import type { ColumnRow, TableRow } from "./rows.js";
import type { Server } from "./server.js";

const sizedByLength = /^((var)?(char|binary)|bit|vector)$/;
const sizedByPrecision = /^(decimal|float|double|time|datetime|timestamp)$/;
const integer = /^(tiny|small|medium|big)?int$/;

/** Sizes come from `COLUMN_TYPE`, as the numeric columns of the catalog also give those never declared. */
function columnType({ dataType, columnType: raw, srid }: ColumnRow): ColumnType {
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
    srid: srid ?? undefined,
  });
}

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

function columnDefault(row: ColumnRow, server: Server): ColumnDefault | undefined {
  if (row.default === null) return undefined;
  return server.printsDefaultsAsSql
    ? fromSql(row.default, row.dataType)
    : fromValue(row.default, row, server);
}

/** A collation's name begins with that of its character set. */
export function charsetOf(collation: string | null): string | undefined {
  return collation?.split("_")[0];
}

/** `DEFAULT_GENERATED` in `EXTRA` is a default, and no generated column. */
function generatedOf({ extra, expression }: ColumnRow, server: Server): Column["generated"] {
  const storage = /\b(VIRTUAL|STORED|PERSISTENT)\b/i.exec(extra)?.[1];
  if (storage === undefined) return undefined;
  const isPeriod = expression === "ROW START" || expression === "ROW END";
  return defined({
    expression: expression && !isPeriod ? expressionOf(expression, server) : undefined,
    stored: storage.toUpperCase() !== "VIRTUAL",
  });
}

export type ColumnMaker = (row: ColumnRow, table: TableRow, isCheckedJson: boolean) => Column;

export function columnMaker(server: Server): ColumnMaker {
  const typeOf = memoize(columnType, (row) => `${row.columnType}\0${row.srid}`);
  const defaultOf = memoize(
    (row: ColumnRow) => columnDefault(row, server),
    (row) => `${row.dataType}\0${row.extra}\0${row.default}`,
  );
  return (row, table, isCheckedJson) => {
    // A view has no collation of its own, and its columns declare neither that nor defaults.
    const isOfTable = !table.type.includes("VIEW");
    const generated = generatedOf(row, server);
    const collation = isOfTable && !isCheckedJson && row.collation !== table.collation ? row.collation : null;
    return defined<Column>({
      name: row.name,
      type: isCheckedJson ? { raw: row.columnType, name: "json" } : typeOf(row),
      nullable: row.nullable === "YES",
      default: isOfTable && !generated && row.default !== null ? defaultOf(row) : undefined,
      identity: isOfTable && /\bauto_increment\b/i.test(row.extra) ? "auto-increment" : undefined,
      generated: isOfTable ? generated : undefined,
      invisible: /\bINVISIBLE\b/i.test(row.extra) || undefined,
      onUpdate: isOfTable ? /\bon update (\w+(\(\d*\))?)/i.exec(row.extra)?.[1] : undefined,
      collation: collation ?? undefined,
      charset: charsetOf(collation) === charsetOf(table.collation) ? undefined : charsetOf(collation),
      comment: row.comment || undefined,
    });
  };
}

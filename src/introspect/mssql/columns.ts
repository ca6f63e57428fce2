import type { Column, ColumnDefault, ColumnType } from "../../catalog/column.js";
import { memoize } from "../../collections/memoize.js";
import { peelBrackets, textOf } from "../../sql/brackets.js";
import { isToken, tokenize, type Token } from "../../sql/tokenize.js";
import { constantDefault } from "../shared/constant-default.js";
import { defined } from "../shared/defined.js";
import { unbracketed } from "../shared/sql-text.js";
import type { ColumnRow, TypeRow } from "./rows.js";

type Sizes = Pick<ColumnType, "length" | "precision" | "scale">;

/** What `time`, `datetime2` and `datetimeoffset` get when nothing is declared. */
const usualFractionalDigits = 7;

function sizesOf(name: string, row: ColumnRow): Sizes {
  if (/^(n?(var)?char|(var)?binary)$/.test(name)) {
    const bytesEach = name.startsWith("n") ? 2 : 1;
    return { length: row.maxLength === -1 ? "max" : row.maxLength / bytesEach };
  }
  if (name === "decimal" || name === "numeric") return { precision: row.precision, scale: row.scale };
  if (name === "vector") return { length: row.vectorDimensions ?? undefined };
  const hasFraction = name === "time" || name === "datetime2" || name === "datetimeoffset";
  return hasFraction && row.scale !== usualFractionalDigits ? { precision: row.scale } : {};
}

/** The CLR types and `vector` also have a system type other than their own, but are no aliases. */
function isAlias(type: TypeRow): boolean {
  return type.isUserDefined ? !type.isAssembly : type.name === "sysname";
}

function nameOf(type: TypeRow | undefined): string {
  if (type === undefined) return "unknown";
  if (type.isUserDefined) return `${type.schema}.${type.name}`.toLowerCase();
  return type.name === "timestamp" ? "rowversion" : type.name;
}

/** Where the login may not see an alias, the column still tells its system type. */
function columnType(row: ColumnRow, types: ReadonlyMap<number, TypeRow>): ColumnType {
  const declared = types.get(row.userType);
  const alias = declared && isAlias(declared) ? declared : undefined;
  const base = declared === undefined || alias ? types.get(row.systemType) : declared;
  const name = nameOf(base);
  const { length, precision, scale } = sizesOf(name, row);
  const sizes = [length, precision, scale].filter((size) => size !== undefined).join(",");
  return defined({
    raw: alias?.name ?? (sizes === "" ? (base?.name ?? name) : `${name}(${sizes})`),
    name,
    length,
    precision,
    scale,
    domain: alias && { schema: alias.schema, name: alias.name },
  });
}

function isNextValue(tokens: readonly Token[]): boolean {
  const isName = (token: Token): boolean =>
    token.kind === "name" || token.kind === "word" || token.value === ".";
  return ["next", "value", "for"].every((word, at) => isToken(tokens[at], word)) && tokens.every(isName);
}

/** The catalog prints `((0))`, `(N'x')` and `((1)+(2))`. */
function columnDefault(printed: string): ColumnDefault {
  const tokens = peelBrackets(tokenize(printed, "mssql"));
  const sql = textOf(printed, tokens);
  return constantDefault(tokens, sql) ?? { kind: isNextValue(tokens) ? "sequence" : "expression", sql };
}

/** Whether the column is the user's own, and not one that the server keeps for a period, ledger or graph. */
export function isMapped(row: ColumnRow): boolean {
  return !row.isHidden && !row.isDropped && row.graphType === null;
}

function generatedOf(row: ColumnRow, typeName: string): Column["generated"] {
  if (!row.isComputed) return row.generatedAlways || typeName === "rowversion" ? { stored: true } : undefined;
  return defined({
    expression: row.expression === null ? undefined : unbracketed(row.expression, "mssql"),
    stored: row.isPersisted === true,
  });
}

export type ColumnMaker = (row: ColumnRow, isOfView: boolean, comment?: string) => Column;

export function columnMaker(typeRows: readonly TypeRow[], databaseCollation: string | null): ColumnMaker {
  const types = new Map(typeRows.map((type) => [type.id, type]));
  const typeOf = memoize(
    (row: ColumnRow) => columnType(row, types),
    (row) => `${row.userType} ${row.maxLength} ${row.precision} ${row.scale} ${row.vectorDimensions}`,
  );
  const parseDefault = memoize(columnDefault);

  function defaultOf(row: ColumnRow): Column["default"] {
    if (row.defaultId === 0) return undefined;
    return row.default === null ? { kind: "unknown" } : parseDefault(row.default);
  }

  return (row, isOfView, comment) => {
    const type = typeOf(row);
    return defined<Column>({
      name: row.name,
      type,
      nullable: row.isNullable,
      default: defaultOf(row),
      // A view repeats the flag of the column that it shows.
      identity: row.isIdentity && !isOfView ? "always" : undefined,
      generated: isOfView ? undefined : generatedOf(row, type.name),
      collation: row.collation === databaseCollation ? undefined : (row.collation ?? undefined),
      comment,
    });
  };
}

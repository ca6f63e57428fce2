import { isToken, type Token } from "../../../../src/sql/tokenize.js";
import type { SysCatalog, SysRow } from "../sys-catalog.js";
import { Cursor } from "./cursor.js";

const synonyms: Record<string, string> = { integer: "int", dec: "decimal", rowversion: "timestamp" };

/** The fields that a column takes from its type. */
export function typeFields(row: SysRow): SysRow {
  const { system_type_id, user_type_id, max_length, precision, scale, collation_name, is_nullable } = row;
  return { system_type_id, user_type_id, max_length, precision, scale, collation_name, is_nullable };
}

function namedType(sys: SysCatalog, name: string) {
  return sys.one(
    "SELECT * FROM sys.types WHERE name = ? COLLATE NOCASE",
    synonyms[name.toLowerCase()] ?? name,
  );
}

function sized(type: SysRow, [first, second]: string[]): SysRow {
  const name = String(type.name);
  if (/^(n?(var)?char|(var)?binary)$/.test(name)) {
    return { max_length: first === "max" ? -1 : Number(first ?? 1) * (name.startsWith("n") ? 2 : 1) };
  }
  if (name === "decimal" || name === "numeric") {
    const precision = Number(first ?? 18);
    const max_length = precision < 10 ? 5 : precision < 20 ? 9 : precision < 29 ? 13 : 17;
    return { max_length, precision, scale: Number(second ?? 0) };
  }
  if (name === "vector") return { max_length: 8 + 4 * Number(first), vector_dimensions: Number(first) };
  if (first === undefined || !/^(time|datetime2|datetimeoffset)$/.test(name)) return {};
  const scale = Number(first);
  return {
    max_length: Number(type.max_length) - (scale < 3 ? 2 : scale < 5 ? 1 : 0),
    precision: Number(type.precision) - 7 + (scale === 0 ? -1 : scale),
    scale,
  };
}

/** Reads a type such as `nvarchar(20)` as fields of `sys.columns`. */
export function readType(sys: SysCatalog, cursor: Cursor): SysRow {
  const name = cursor.take("double precision") ? "float" : cursor.path().at(-1)!;
  const sizes = cursor.sees("(") ? cursor.list().map((size) => size.name().toLowerCase()) : [];
  const type = namedType(sys, name.toLowerCase() === "float" && Number(sizes[0]) <= 24 ? "real" : name);
  return { ...typeFields(type), ...(type.is_user_defined ? {} : sized(type, sizes)) };
}

/**
 * The type of a computed column or of a view's. Exact for a column, `count` and an outer `CAST` or `CONVERT`.
 * Otherwise a guess: text if it holds a string, else the widest numeric column in it, else `int`.
 */
export function inferType(sys: SysCatalog, tokens: readonly Token[], columns: SysRow[]): SysRow {
  const named = (token: Token) =>
    columns.filter(
      ({ name }) => token.kind !== "string" && String(name).toLowerCase() === token.value.toLowerCase(),
    );
  const used = tokens.flatMap(named);
  if (tokens.length === 1 && used[0]) return typeFields(used[0]);

  const cursor = new Cursor(tokens);
  const is_nullable = !isToken(tokens[0], "isnull");
  const conversion = cursor.take("convert", "cast");
  if (conversion) {
    const inner = new Cursor(cursor.bracketed());
    if (conversion === "cast" && inner.until("as")) inner.expect("as");
    return { ...readType(sys, inner), is_nullable };
  }
  if (tokens.some((token) => token.kind === "string"))
    return { ...typeFields(namedType(sys, "nvarchar")), is_nullable };
  const [widest] = used
    .filter((row) => row.precision)
    .sort((a, b) => Number(b.precision) - Number(a.precision));
  return { ...typeFields(widest && !cursor.sees("count") ? widest : namedType(sys, "int")), is_nullable };
}

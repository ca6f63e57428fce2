import type { ColumnType } from "../../catalog/column.js";
import { defined } from "../shared/defined.js";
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
export function columnType(row: ColumnRow, types: ReadonlyMap<number, TypeRow>): ColumnType {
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

import type { ColumnType } from "../../catalog/column.js";
import { tokenize } from "../../sql/tokenize.js";
import { defined } from "../shared/defined.js";
import { firstList, sizesOf } from "../shared/sql-text.js";
import type { ColumnRow, TypeRow } from "./rows.js";

const sizedByLength = /^(character|character varying|bit|bit varying|vector|halfvec|sparsevec)$/;
const sizedByPrecision = /^(numeric$|time |timestamp |interval$)/;

function baseName(type: TypeRow): string {
  if (type.kind === "e") return "enum";
  // The type of an extension is the same type in whichever schema it was installed.
  const isOfExtension = type.kind === "b" && type.schema !== "pg_catalog";
  return (isOfExtension ? type.name : type.formatted).toLowerCase();
}

/** The type and those below it, through domains and arrays, down to a base type or an enum. */
function layersOf(id: number, types: ReadonlyMap<number, TypeRow>): TypeRow[] {
  const layers: TypeRow[] = [];
  for (let type = types.get(id); type; type = type.inner === null ? undefined : types.get(type.inner)) {
    layers.push(type);
  }
  return layers;
}

function isArray(type: TypeRow): boolean {
  return type.inner !== null && type.kind !== "d";
}

function domainOf(layers: readonly TypeRow[]): ColumnType["domain"] {
  const domain = layers.find((type) => type.kind === "d");
  if (domain === undefined) return undefined;
  // A domain of the elements of an array says nothing about the column as a whole.
  const own = layers.slice(
    0,
    layers.findIndex((type) => type.kind !== "d"),
  );
  return defined({
    schema: domain.schema,
    name: domain.name,
    notNull: own.some((type) => type.notNull) || undefined,
    hasDefault: own[0]?.hasDefault || undefined,
  });
}

function dimensionsOf(column: ColumnRow, layers: readonly TypeRow[]): number | undefined {
  let total = 0;
  for (const [depth, type] of layers.entries()) {
    // Views and `CREATE TABLE AS` record no dimensions.
    if (isArray(type)) total += Math.max(1, (layers[depth - 1] ?? column).dimensions);
  }
  return total || undefined;
}

export function columnType(column: ColumnRow, types: ReadonlyMap<number, TypeRow>): ColumnType {
  const layers = layersOf(column.type, types);
  const base = layers.at(-1);
  const name = base ? baseName(base) : column.rawType;
  const declaration = layers.findLast((type) => type.kind === "d")?.rawInner ?? column.rawType;
  const [size, scale] = sizesOf(firstList(tokenize(declaration, "postgres")));
  return defined({
    raw: column.rawType,
    name,
    length: sizedByLength.test(name) ? size : undefined,
    precision: sizedByPrecision.test(name) ? size : undefined,
    scale: name === "numeric" ? scale : undefined,
    dimensions: dimensionsOf(column, layers),
    values: base?.labels ?? undefined,
    enum: base?.kind === "e" ? { schema: base.schema, name: base.name } : undefined,
    domain: domainOf(layers),
  });
}

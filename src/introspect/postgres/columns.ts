import type { Column, ColumnDefault, ColumnType } from "../../catalog/column.js";
import { memoize } from "../../collections/memoize.js";
import { closingBracket, peelBrackets, splitTopLevel } from "../../sql/brackets.js";
import { isToken, tokenize, type Token } from "../../sql/tokenize.js";
import { constantDefault } from "../shared/constant-default.js";
import { defined } from "../shared/defined.js";
import { firstList, sizesOf, unbracketed } from "../shared/sql-text.js";
import type { ColumnRow, SequenceRow, TypeRow } from "./rows.js";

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

function columnType(column: ColumnRow, types: ReadonlyMap<number, TypeRow>): ColumnType {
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

/** The server prints type names in lower case or quoted, and operators such as `IS NULL` in upper case. */
function isTypeName(tokens: readonly Token[]): boolean {
  return tokens.every((token) => {
    if (token.kind === "word") return token.value === token.value.toLowerCase();
    return token.kind === "symbol" ? ".,()[]".includes(token.value) : token.kind !== "string";
  });
}

/** Removes one cast only, because `('now'::text)::date` is worked out anew for each row. */
function withoutCast(tokens: readonly Token[]): readonly Token[] {
  const [value = [], type, ...more] = splitTopLevel(tokens, "::");
  return type && more.length === 0 && isTypeName(type) ? peelBrackets(value) : tokens;
}

function isNextval(tokens: readonly Token[]): boolean {
  return isToken(tokens[0], "nextval") && closingBracket(tokens, 1) === tokens.length - 1;
}

function columnDefault(sql: string): ColumnDefault {
  const tokens = withoutCast(peelBrackets(tokenize(sql, "postgres")));
  return constantDefault(tokens, sql) ?? { kind: isNextval(tokens) ? "sequence" : "expression", sql };
}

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

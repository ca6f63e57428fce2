import type { Engine } from "../../../catalog/catalog.js";
import type { ColumnType } from "../../../catalog/column.js";
import type { EnumDefinition } from "../../../model/model.js";
import type { TemplateProperty } from "../../../render/templates/context.js";
import { sqliteKind } from "../driver-values.js";
import { jsonType } from "../value-type.js";

/** `text`, `uuid` and `day` are strings, `dateTime` is a `Date`, and `any` is JSON or what has no one type. */
export type ValueKind =
  | "text"
  | "uuid"
  | "day"
  | "enum"
  | "int32"
  | "integer"
  | "number"
  | "bigint"
  | "boolean"
  | "dateTime"
  | "bytes"
  | "object"
  | "any";

/** What a value must be, or each item of a list. */
export interface ValueRules {
  readonly kind: ValueKind;
  readonly enum?: EnumDefinition | undefined;
  /** Its type is one of the user's own, of which the rules check only what the ORM returns. */
  readonly narrowed?: boolean | undefined;
  readonly maxLength?: number | undefined;
  /** The source of a regular expression. It has no text from the database. */
  readonly pattern?: string | undefined;
  readonly range?: { readonly min: number; readonly max: number } | undefined;
}

export interface ListType {
  readonly itemType: string;
  /** 0 for what is no list. */
  readonly dimensions: number;
}

/** `(A | B)[][]` is two levels of `A | B`, and `A | B[]` is no list. */
export function listType(type: string): ListType {
  const [, item = type, brackets = ""] = /^(\(.*\)|\{.*\}|[\w$.]+(?:<.*>)?)((?:\[\])+)$/.exec(type) ?? [];
  if (brackets === "") return { itemType: type, dimensions: 0 };
  const inner = listType(item.replace(/^\((.*)\)$/, "$1"));
  return { itemType: inner.itemType, dimensions: inner.dimensions + brackets.length / 2 };
}

const integerBits = new Map(
  Object.entries({ tinyint: 8, smallint: 16, mediumint: 24, int: 32, integer: 32 }),
);

function numberRules(type: ColumnType, engine: Engine): ValueRules {
  if (engine === "sqlite") return { kind: sqliteKind(type) === "integer" ? "integer" : "number" };
  const bits = integerBits.get(type.name);
  if (bits === undefined) return { kind: /^(bigint|year|oid)$/.test(type.name) ? "integer" : "number" };
  if (bits === 32 && !type.unsigned) return { kind: "int32" };
  const min = type.unsigned || (engine === "mssql" && bits === 8) ? 0 : -(2 ** (bits - 1));
  return { kind: "integer", range: { min, max: min + 2 ** bits - 1 } };
}

function bigintPattern({ unsigned }: ColumnType): string {
  return unsigned ? String.raw`^\d{1,20}$` : String.raw`^-?\d{1,19}$`;
}

/** The server would round further decimals without a word. */
function decimalPattern({ precision, scale = 0, unsigned }: ColumnType): string {
  const sign = unsigned ? "" : "-?";
  if (precision === undefined || scale < 0 || scale > precision) return String.raw`^${sign}\d+(\.\d+)?$`;
  const whole = precision === scale ? "0" : String.raw`\d{1,${precision - scale}}`;
  return `^${sign}${whole}${scale === 0 ? "" : String.raw`(\.\d{1,${scale}})?`}$`;
}

function stringRules(type: ColumnType, engine: Engine): ValueRules {
  const { name, length } = type;
  if (name === "date") return { kind: "day" };
  if (engine !== "sqlite" && /^(uuid|uniqueidentifier)$/.test(name)) return { kind: "uuid" };
  if (name === "bigint") return { kind: "text", pattern: bigintPattern(type) };
  if (/^(numeric|decimal)$/.test(name)) return { kind: "text", pattern: decimalPattern(type) };
  if (name === "time without time zone")
    return { kind: "text", pattern: String.raw`^(([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?|24:00(:00)?)$` };
  return { kind: "text", maxLength: name.includes("char") && length !== "max" ? length : undefined };
}

/** Undefined for a type that only its author knows. */
function rulesOfType(itemType: string, type: ColumnType, engine: Engine): ValueRules | undefined {
  if (itemType === "string") return stringRules(type, engine);
  if (itemType === "number") return numberRules(type, engine);
  if (itemType === "bigint") return { kind: "bigint", pattern: bigintPattern(type) };
  if (itemType === "boolean") return { kind: "boolean" };
  if (itemType === "Date") return { kind: "dateTime" };
  if (itemType === "Buffer") return { kind: "bytes" };
  return /^(object|\{.*\}|Record<.*>)$/.test(itemType) ? { kind: "object" } : undefined;
}

/** The rules for a property that is declared with this type. */
export function valueRules(
  property: TemplateProperty,
  declared: string,
  engine: Engine,
): ValueRules & ListType {
  const { column, enumDefinition, runtimeType } = property;
  const list = listType(declared);
  if (list.itemType === enumDefinition?.name) return { ...list, kind: "enum", enum: enumDefinition };
  // An array that the ORM gives as one string is not bound by the rules of its items.
  const type = list.dimensions === 0 && column.type.dimensions ? { raw: "", name: "" } : column.type;
  const rules = rulesOfType(list.itemType, type, engine);
  if (rules || runtimeType === jsonType) return { ...list, ...(rules ?? { kind: "any" }) };
  // A type of the user's own stands for what the ORM returns.
  const runtime = listType(runtimeType);
  const ofRuntime = runtime.dimensions === list.dimensions && rulesOfType(runtime.itemType, type, engine);
  return ofRuntime ? { ...list, ...ofRuntime, narrowed: true } : { ...list, kind: "any" };
}

import { propertyKey, stringLiteral } from "./string-literal.js";

/** Data to print as an expression. Strings are quoted, and entries that are `undefined` are left out. */
export type Value = string | number | boolean | null | Code | readonly Value[] | Options;

export interface Options {
  readonly [key: string]: Value | undefined;
}

class Code {
  constructor(
    readonly text: string,
    readonly args?: readonly Value[],
  ) {}
}
export type { Code };

/** Code of our own on one line, printed as it is. Text from the database must pass `stringLiteral` first. */
export function code(text: string): Code {
  return new Code(text);
}

/** A call. Arguments that are `undefined` are left out, and so is a last one that is an object with no entries. */
export function call(callee: string, ...args: readonly (Value | undefined)[]): Code {
  const given = args.filter((argument) => argument !== undefined);
  const last = given.at(-1);
  return new Code(callee, isOptions(last) && entriesOf(last).length === 0 ? given.slice(0, -1) : given);
}

/** The list, or `undefined` when it is empty, so that its option is left out. */
export function unlessEmpty<Item>(items: readonly Item[]): readonly Item[] | undefined {
  return items.length === 0 ? undefined : items;
}

export const lineWidth = 100;

function isList(value: Value | undefined): value is readonly Value[] {
  return Array.isArray(value);
}

function isOptions(value: Value | undefined): value is Options {
  return typeof value === "object" && value !== null && !(value instanceof Code) && !isList(value);
}

/** What stands before an entry's value: its key, or nothing where the value is a variable of that name. */
function leadOf(key: string, value: Value): string {
  return value instanceof Code && value.text === key && !value.args ? "" : `${propertyKey(key)}: `;
}

/** Each entry as what stands before its value, and the value. */
function entriesOf(options: Options): [string, Value][] {
  const entries: [string, Value][] = [];
  for (const key in options) {
    const value = options[key];
    if (value !== undefined) entries.push([leadOf(key, value), value]);
  }
  return entries;
}

/** The value on one line. Gives up, with a text that is merely too long, once `room` is passed. */
function flat(value: Value, room: number): string {
  if (typeof value === "string") return stringLiteral(value);
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Code) return value.args ? `${value.text}(${flatItems(value.args, room)})` : value.text;
  if (isList(value)) return `[${flatItems(value, room)}]`;
  let text = "";
  for (const key in value) {
    const entry = value[key];
    if (entry !== undefined) text += `${text && ", "}${leadOf(key, entry)}${flat(entry, room - text.length)}`;
    if (text.length > room) break;
  }
  return text ? `{ ${text} }` : "{}";
}

function flatItems(items: readonly Value[], room: number): string {
  let text = "";
  for (const item of items) {
    text += (text && ", ") + flat(item, room - text.length);
    if (text.length > room) break;
  }
  return text;
}

function lines(entries: readonly (readonly [string, Value])[], indent: string): string {
  const inner = `${indent}  `;
  let text = "\n";
  for (const [lead, value] of entries) text += `${inner}${lead}${print(value, inner, lead.length)},\n`;
  return text + indent;
}

function itemLines(items: readonly Value[], indent: string): string {
  return lines(
    items.map((item) => ["", item]),
    indent,
  );
}

function brokenCall(callee: string, args: readonly Value[], indent: string, room: number): string {
  const last = args.at(-1);
  const head = args.length > 1 ? `${flatItems(args.slice(0, -1), room)}, ` : "";
  if (callee.length + head.length + 1 <= room) {
    if (isOptions(last)) return `${callee}(${head}{${lines(entriesOf(last), indent)}})`;
    if (isList(last)) return `${callee}(${head}[${itemLines(last, indent)}])`;
  }
  return `${callee}(${itemLines(args, indent)})`;
}

function print(value: Value, indent: string, lead: number): string {
  const room = Math.max(lineWidth - indent.length - lead - 1, 2);
  const text = flat(value, room);
  if (text.length <= room) return text;
  if (isList(value)) return `[${itemLines(value, indent)}]`;
  if (isOptions(value)) return `{${lines(entriesOf(value), indent)}}`;
  return value instanceof Code && value.args?.length
    ? brokenCall(value.text, value.args, indent, room)
    : text;
}

/** Prints the value, broken over lines where it is too long. `lead` is the width already used on its line. */
export function literal(value: Value, lead = 0): string {
  return print(value, "", lead);
}

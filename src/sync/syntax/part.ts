import type { ts } from "ts-morph";
import type { Span } from "./parse-source.js";

/**
 * What a merge compares of a piece of code: a file, statement, member, decorator, comment, argument or entry.
 * Its outline is `key#label<prefix>~trailer=shell(list)(list)`.
 */
export interface RecordedPart {
  /** What it is among its siblings: `email`, `@Index`. */
  readonly key: string;
  /** Tells apart siblings that share a key, such as the name of an index. */
  readonly label: string;
  /** The comments and decorators before it. For a file, its imports. */
  readonly prefix: readonly RecordedPart[];
  /** The hash of the comments after it on its line. */
  readonly trailer: string;
  /** The hash of all that is in none of its lists. */
  readonly shell: string;
  readonly lists: readonly { readonly kind: ListKind; readonly items: readonly RecordedPart[] }[];
  /** The shell and lists as written. Equal bodies differ in formatting and the order of keys at most. */
  readonly body: string;
  /** All of it as written. */
  readonly outline: string;
}

const delimiters = /[%#<>~=(),]/g;

export function escapeKey(key: string): string {
  return key.replace(delimiters, (character) => `%${character.charCodeAt(0).toString(16)}`);
}

function printItems(items: readonly RecordedPart[]): string {
  let text = "";
  for (const { outline } of items) if (outline) text += text ? `,${outline}` : outline;
  return text;
}

/** The order of an object's keys means nothing, unless a spread overrides some of them. */
function inFixedOrder({ kind, items }: RecordedPart["lists"][number]): readonly RecordedPart[] {
  if (kind !== "entries" || items.some(({ key }) => key.startsWith("..."))) return items;
  return items.toSorted((a, b) => (a.outline < b.outline ? -1 : 1));
}

export function printBody(shell: string, lists: RecordedPart["lists"]): string {
  let body = shell;
  for (const list of lists) body += `(${printItems(inFixedOrder(list))})`;
  return body;
}

/** Whether two versions with one outline also have their keys in one order. */
export function isInSameOrder(one: RecordedPart["lists"], other: RecordedPart["lists"]): boolean {
  return one.every((list, listIndex) => {
    const [items, twins] = [list, other[listIndex]].map((side) =>
      side?.items.filter(({ outline }) => outline),
    );
    return items?.every(({ outline, lists }, index) => {
      const twin = twins?.[index];
      return twin?.outline === outline && isInSameOrder(lists, twin.lists);
    });
  });
}

export function printPart(part: Omit<RecordedPart, "outline" | "shell" | "lists">): string {
  const { key, label, prefix, trailer, body } = part;
  const before = prefix.length === 0 ? "" : `<${printItems(prefix)}>`;
  return `${key}${label && `#${label}`}${before}${trailer && `~${trailer}`}=${body}`;
}

export type ListKind = "statements" | "members" | "clauses" | "entries" | "elements" | "arguments";

/** The list that a part belongs in, or what it is if it may stand in several. */
export type Role = ListKind | "comment" | "decorator" | "import";

/** The inside of a pair of brackets, or of a file. */
export interface PartList extends Span {
  readonly kind: ListKind;
  readonly items: readonly Part[];
}

/** A piece of parsed code. Its span runs from its first comment or decorator to its comma and last comment. */
export interface Part extends RecordedPart, Span {
  readonly role: Role;
  /** Absent for a comment. */
  readonly node: ts.Node | undefined;
  /** For the report. */
  readonly name: string;
  readonly prefix: readonly Part[];
  readonly lists: readonly PartList[];
  readonly bodyStart: number;
  readonly bodyEnd: number;
  readonly comma: number | undefined;
}

export function hasCommas(kind: ListKind): boolean {
  return kind === "entries" || kind === "elements" || kind === "arguments";
}

export const isCode = ({ role }: Part): boolean => role !== "comment";

export const isObject = ({ lists }: Part): boolean => lists[0]?.kind === "entries";

/** An array, or an object of objects such as `columns`: it means nothing beyond what it holds. */
export function isCollection(part: Part): boolean {
  const [list] = part.lists;
  if (list?.kind !== "entries") return list?.kind === "elements";
  return list.items.filter(isCode).every(isObject);
}

import type { ts } from "ts-morph";
import type { Span } from "./parse-source.js";
import type { RecordedPart } from "./recorded-part.js";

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

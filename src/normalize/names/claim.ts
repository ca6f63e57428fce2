import { pathTo } from "../config-error.js";
import type { NameStyle } from "./name-style.js";

export interface ConfiguredName {
  readonly name: string;
  /** Where it stands in the config. */
  readonly path: string;
}

export function configuredName(
  name: string | undefined,
  path: string,
  key: string,
): ConfiguredName | undefined {
  return name === undefined ? undefined : { name, path: pathTo(path, key) };
}

/** Something that needs a name. Proposing names is apart from making them legal, and from making them unique. */
export interface Claim {
  /** Where its name is kept between runs. The key changes only when the name should. */
  readonly group: string;
  readonly key: string;
  /** The lower rank wins a name that two want. Between equals the earlier claim does. */
  readonly rank: number;
  /** What tells it from its equals, such as its schema. Equals that differ here all leave the name alone. */
  readonly qualifier?: string;
  readonly configured?: ConfiguredName;
  preferred(style: NameStyle): string;
  /** What to try next, the best first, before a number. */
  alternatives(style: NameStyle): readonly string[];
  /** What a name would use up in its namespace besides itself, such as a constant that is derived from it. */
  slots?(name: string): readonly string[];
}

/** A set of names that must differ: the classes, the files, or the members of one table's classes. */
export interface Namespace {
  /** For messages: `class`, `file`, `property`. */
  readonly kind: string;
  isLegal(name: string): boolean;
  isReserved(slot: string): boolean;
  numbered(name: string, count: number): string;
}

export function slotsOf(claim: Claim, name: string): readonly string[] {
  return [name, ...(claim.slots?.(name) ?? [])];
}

export function withNumber(name: string, count: number): string {
  return /\d$/.test(name) ? `${name}_${count}` : `${name}${count}`;
}

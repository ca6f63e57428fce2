import { posix } from "node:path";
import { compareText } from "../collections/order.js";

export interface Import {
  readonly from: string;
  readonly names: readonly { readonly name: string; readonly typeOnly: boolean }[];
}

/** A specifier that starts at the output folder, as a file in a subfolder must write it. */
export function seenFrom(self: string, specifier: string): string {
  const folder = posix.dirname(self);
  if (folder === "." || !/^\.\.?(\/|$)/.test(specifier)) return specifier;
  const path = posix.normalize(specifier);
  if (path.startsWith("..")) return `${rootFrom(self)}/${path}`;
  const relative = posix.relative(`/${folder}`, `/${path}`);
  return /^\.\.(\/|$)/.test(relative) ? relative : `./${relative}`;
}

/** The way from a file back to the output folder: `.` from `seed.ts`, and `..` from `crm/customer.ts`. */
export function rootFrom(path: string): string {
  return posix.relative(`/${posix.dirname(path)}`, "/") || ".";
}

/** Collects a file's imports as its code is built, so that it imports exactly what it uses. */
export class Imports {
  /** By module and then by name: whether only the type is used. */
  readonly #used = new Map<string, Map<string, boolean>>();

  /** `self` is the specifier of the file itself. It and all other relative ones start at the output folder. */
  constructor(readonly self: string) {}

  /** Imports a value, and returns its name. */
  value(name: string, from: string): string {
    this.#namesFrom(from).set(name, false);
    return name;
  }

  /** Imports a type, and returns its name. */
  type(name: string, from: string): string {
    const names = this.#namesFrom(from);
    if (!names.has(name)) names.set(name, true);
    return name;
  }

  /** Packages first, then files, each in order of name. */
  list(): Import[] {
    const rank = (from: string): string => (from.startsWith(".") ? "1" : "0") + from;
    return [...this.#used]
      .filter(([from]) => from !== this.self)
      .map(([from, names]) => [seenFrom(this.self, from), names] as const)
      .sort(([a], [b]) => compareText(rank(a), rank(b)))
      .map(([from, names]) => ({
        from,
        names: [...names]
          .sort(([a], [b]) => compareText(a, b))
          .map(([name, typeOnly]) => ({ name, typeOnly })),
      }));
  }

  #namesFrom(from: string): Map<string, boolean> {
    let names = this.#used.get(from);
    if (!names) this.#used.set(from, (names = new Map()));
    return names;
  }
}

/** How a generated file is imported from the output folder: `customer` gives `./customer.js`. */
export function specifierOf(fileName: string): string {
  return `./${fileName}.js`;
}

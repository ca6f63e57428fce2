import { compareText } from "../collections/order.js";

export interface Import {
  readonly from: string;
  readonly names: readonly { readonly name: string; readonly typeOnly: boolean }[];
}

/** Collects a file's imports as its code is built, so that it imports exactly what it uses. */
export class Imports {
  /** By module and then by name: whether only the type is used. */
  readonly #used = new Map<string, Map<string, boolean>>();

  /** `self` is the specifier of the file itself, whose names need no import. */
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

/** How one generated file imports another: `customer` gives `./customer.js`. */
export function specifierOf(fileName: string): string {
  return `./${fileName}.js`;
}

import type { QualifiedName } from "./qualified-name.js";

/** A table with more rows than this holds data, and is no enum. */
export const maxLookupRows = 1000;

/** A longer value or label is no name, and would only swell a snapshot. */
export const maxLookupLength = 200;

/** A table, and the two columns of it that make an enum. */
export interface LookupSource extends QualifiedName {
  readonly value: string;
  readonly label: string;
}

export interface Lookup extends LookupSource {
  /** Those with a value, in order of it. Numbers are text, so that no digit is lost, and a null label is empty. */
  readonly rows: readonly { readonly value: string; readonly label: string }[];
}

import type { QualifiedName } from "./qualified-name.js";

/** No query looks at more rows of a table than this. */
export const sampleSize = 10_000;

/** What an ordinary column may hold, though few do. A respelled key differs from its target in case or padding. */
export type RareValue = "zero-date" | "respelled-key" | "dangling-key";

/** Something that is true or false of a row. */
export type RowTest =
  | { readonly kind: "filled"; readonly column: string }
  /** An integer of 0 or less, which stands for null in many schemas. */
  | { readonly kind: "placeholder"; readonly column: string }
  /** MySQL's date with a month or day of 0. */
  | { readonly kind: "zero-date"; readonly column: string }
  | FoundTest;

/** The target has a row with the same values. Its columns must be unique, so that an index finds it. */
export interface FoundTest {
  readonly kind: "found";
  readonly columns: readonly string[];
  readonly target: QualifiedName;
  readonly targetColumns: readonly string[];
  /** Those of `columns` whose text must also be the same letter for letter, whatever the collation overlooks. */
  readonly spelledAlike?: readonly string[];
}

/** A table with a category and a code. */
export interface LookupColumns {
  readonly table: QualifiedName;
  readonly category: string;
  readonly code: string;
}

/** A count of a table's first rows, for each combination of a value and the results of some tests. */
export interface Tally {
  readonly table: QualifiedName;
  readonly tests: readonly RowTest[];
  /** The column whose different values are counted. */
  readonly distinct?: string;
  /** A column, or the categories in which a lookup table has the value of `distinct`. */
  readonly by?: string | LookupColumns;
}

export interface RowGroup {
  /** The value of `by`: the only thing that leaves the database but counts. */
  readonly value: string | null;
  /** In the order of the tests. */
  readonly passed: readonly boolean[];
  readonly rows: number;
  readonly distinct: number;
}

export type CountRows = (tally: Tally) => Promise<RowGroup[]>;

/** A tally was not made. The message ends the sentence "It was not sampled, because". */
export class NotSampledError extends Error {
  override readonly name: string = "NotSampledError";

  /** `isFailure` tells a query that went wrong from one that is never asked. */
  constructor(
    reason: string,
    readonly isFailure = false,
  ) {
    super(reason);
  }
}

import {
  NotSampledError,
  sampleSize,
  type CountRows,
  type FoundTest,
  type RowTest,
} from "../../catalog/row-sample.js";
import type { Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";
import { isWithin } from "../../collections/sets.js";
import { typeFamily } from "../../normalize/types/type-family.js";
import { inSample, rowsIn } from "./finding.js";

/** A limit on the rows of a view, or of a table that is kept elsewhere, would not limit the work. */
export function stored(table: Table): Table {
  if (["table", "partitioned", "materialized-view"].includes(table.kind)) return table;
  const kind = table.kind === "view" ? "view" : `${table.kind} table`;
  throw new NotSampledError(`${table.name} is a ${kind}`);
}

/** The test whether the target has the row that the columns name. */
export function foundIn(
  target: Table,
  targetColumns: readonly string[],
  columns: readonly string[],
): FoundTest {
  const keys = target.indexes.flatMap(({ unique, unusable, parts }) =>
    unique && !unusable ? [parts.map(({ column }) => column ?? "")] : [],
  );
  if (target.primaryKey) keys.push([...target.primaryKey.columns]);
  stored(target);
  if (!keys.some((key) => isWithin(key, targetColumns)))
    throw new NotSampledError(`the key of ${target.name} has no index`);
  return { kind: "found", columns, target, targetColumns };
}

export interface KeySample {
  /** Rows that have a value, less placeholders that find nothing. */
  readonly values: number;
  /** The share of those that find their target. */
  readonly share: number;
  /** The whole table was read, and no value repeats. */
  readonly isUnique: boolean;
  readonly evidence: string;
}

/** How well a column's values fit those of a unique column. */
export async function sampleKey(
  count: CountRows,
  [table, column]: readonly [Table, Column],
  [target, targetColumn]: readonly [Table, Column],
): Promise<KeySample> {
  const tests: RowTest[] = [
    { kind: "filled", column: column.name },
    foundIn(target, [targetColumn.name], [column.name]),
  ];
  if (typeFamily(column.type) === "integer") tests.push({ kind: "placeholder", column: column.name });
  const groups = await count({ table: stored(table), distinct: column.name, tests });
  const filled = groups.filter(({ passed: [isFilled] }) => isFilled);
  const real = filled.filter(({ passed: [, isFound, isPlaceholder] }) => isFound || !isPlaceholder);
  const values = rowsIn(real);
  const found = rowsIn(real.filter(({ passed: [, isFound] }) => isFound));
  const repeats = real.some(({ rows, distinct }) => distinct < rows);
  const placeholders = rowsIn(filled) - values;
  const evidence = [
    `${inSample(groups)}, ${found} of ${values} values are found in ${target.name}, and ${repeats ? "some repeat" : "none repeats"}.`,
    ...(placeholders > 0 ? [`${placeholders} more are 0 or less, which seems to stand for none.`] : []),
  ].join(" ");
  return { values, share: found / values, isUnique: !repeats && rowsIn(groups) < sampleSize, evidence };
}

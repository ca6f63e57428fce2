import { sampleSize, type CountRows, type RowGroup } from "../../catalog/row-sample.js";
import type { Property } from "../../model/entity.js";
import { typeFamily } from "../../normalize/types/type-family.js";
import type { Advice } from "../inspection.js";

/** What rows say of a suggestion. `open` is for too few rows, or a result between the other two. */
export interface Verdict {
  readonly outcome: "confirmed" | "open" | "refuted";
  readonly evidence: string;
  /** The advice as the rows complete it. */
  readonly revised?: Advice;
}

/** A piece of advice, and how rows could test it. */
export interface Finding extends Advice {
  readonly test?: (count: CountRows) => Promise<Verdict>;
}

export const noRows: Verdict = { outcome: "open", evidence: "There are no values to test it with." };

/** A real key has a few orphans. */
export const confirmingShare = 0.95;
export const refutingShare = 0.5;

export function rowsIn(groups: readonly RowGroup[]): number {
  return groups.reduce((sum, { rows }) => sum + rows, 0);
}

/** "In all 12 rows", or "In the first 10000 rows". */
export function inSample(groups: readonly RowGroup[]): string {
  const rows = rowsIn(groups);
  if (rows === 1) return "In the only row";
  return rows < sampleSize ? `In all ${rows} rows` : `In the first ${rows} rows`;
}

/** Whether the config can name the column's values. */
export function holdsLabels({ column }: Property): boolean {
  return ["text", "integer"].includes(typeFamily(column.type)) && column.type.name !== "set";
}

/** A value as the config takes it. */
export function configValue({ column }: Property, value: string): string | number {
  if (typeFamily(column.type) === "integer") return Number(value);
  return /^(n?char|character|bpchar)$/.test(column.type.name) ? value.trimEnd() : value;
}

const mostLabels = 50;
const longestLabel = 100;

/** The values in order, unless they are so many or so long that they are data and must not be printed. */
export function labelsIn(groups: readonly RowGroup[]): string[] | undefined {
  const values = [...new Set(groups.flatMap(({ value }) => value ?? []))].sort();
  return values.length > mostLabels || values.some(({ length }) => length > longestLabel)
    ? undefined
    : values;
}

export function tooManyLabels({ column }: Property): Verdict {
  return {
    outcome: "refuted",
    evidence: `${column.name} holds too many values, or too long ones, to name kinds.`,
  };
}

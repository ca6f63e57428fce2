import { FindOperator, type ValueTransformer } from "typeorm";

/**
 * TypeORM finds changes by comparing what `to` gives for the stored and the current value with `===`. So equal
 * values, one after the other, must give the same object.
 */
export function comparable(convert: (value: unknown) => unknown): (value: unknown) => unknown {
  let last: unknown;
  return function to(value) {
    if (value instanceof FindOperator) {
      // TypeORM 0.3 leaves this to the transformer.
      value.transformValue({ to, from: to });
      return value;
    }
    const converted = convert(value);
    if (typeof converted !== "object" || converted === null) return converted;
    if (JSON.stringify(converted) !== JSON.stringify(last)) last = converted;
    return last;
  };
}

/** For a column whose values are objects, which TypeORM would write again on every save. */
export const comparedByValue: ValueTransformer = { from: (value) => value, to: comparable((value) => value) };

// For values that the driver reads as doubles.
import type { ValueTransformer } from "typeorm";
import { noteLargeIntegers, refuseLargeIntegers, refuseRoundedIntegers } from "../values/numbers.js";

function checkedBy(check: (value: unknown) => void): (value: unknown) => unknown {
  return (value) => {
    check(value);
    return value;
  };
}

/** Refuses to write back an integer beyond 2^53, such as a long id in JSON, which was rounded when it was read. */
export const exactIntegers: ValueTransformer = {
  from: checkedBy(noteLargeIntegers),
  to: checkedBy(refuseRoundedIntegers),
};

/** Refuses to read or write any such integer, since a rounded key names another row. */
export const exactKey: ValueTransformer = {
  from: checkedBy(refuseLargeIntegers),
  to: checkedBy(refuseLargeIntegers),
};

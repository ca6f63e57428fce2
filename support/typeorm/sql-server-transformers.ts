import { MssqlParameter, type ValueTransformer } from "typeorm";
import { comparable } from "./comparable.js";
import { utcText } from "./utc-text.js";
import { utcTimestamp } from "./utc-timestamp.js";

/** Text that the server converts to the column's type. TypeORM hands it to the driver as it is. */
export class Text extends MssqlParameter {
  constructor(text: string) {
    super(text, "nvarchar");
  }

  /** TypeORM calls this on whatever it is about to write to a `datetime`. */
  setUTCMilliseconds(): void {}
}

const identity = (value: unknown): unknown => value;
const digits = new Intl.NumberFormat("en", { useGrouping: false, maximumSignificantDigits: 21 });

/** For a wide `decimal`. The driver scales a number into 64 bits, which 100.5 at a scale of 18 does not fit. */
export const decimalAsText: ValueTransformer = {
  from: identity,
  to: comparable((value) => (typeof value === "number" ? new Text(digits.format(value)) : value)),
};

/** For a `time`, to which TypeORM would give the milliseconds of the clock. */
export const timeAsText: ValueTransformer = {
  from: identity,
  to: comparable((value) => (typeof value === "string" ? new Text(value) : value)),
};

/** For a time without a zone: it is stored as UTC, whatever the zone of the process. */
export const sqlServerTimestamp: ValueTransformer = {
  ...utcTimestamp,
  to: comparable((value) => {
    const text = utcText(value);
    return text === undefined ? value : new Text(text.replace(" ", "T"));
  }),
};

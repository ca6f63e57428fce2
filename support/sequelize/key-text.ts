import { storedValue } from "../values/time.js";

/** A text that two keys share only if they are stored alike. `String` would lose bytes and fractions of a second. */
export function keyText(...values: unknown[]): string {
  return JSON.stringify(
    values.map((value) => {
      if (Buffer.isBuffer(value)) return value.toString("hex");
      if (value instanceof Date) return storedValue(value) ?? value.getTime();
      return typeof value === "object" ? value : String(value);
    }),
  );
}

// Keeps a number that the driver rounded from being stored in place of the real one.

function findLargeInteger(value: unknown): number | undefined {
  if (typeof value === "number")
    return Number.isInteger(value) && !Number.isSafeInteger(value) ? value : undefined;
  if (typeof value !== "object" || value === null) return undefined;
  if (!Array.isArray(value) && Object.getPrototypeOf(value) !== Object.prototype) return undefined;
  for (const item of Object.values(value)) {
    const found = findLargeInteger(item);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** Throws if the value is an integer beyond 2^53, or is JSON or an array with one in it. */
export function refuseLargeIntegers(value: unknown, holder = "A value"): void {
  const found = findLargeInteger(value);
  if (found === undefined) return;
  throw new RangeError(
    `${holder} has a number near ${found}, which is beyond 2^53 and so may have lost digits. ` +
      `Give it as a string, or read and write it with SQL.`,
  );
}

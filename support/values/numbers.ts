// Keeps a number that the driver rounded from being stored in place of the real one.

function findLargeInteger(
  value: unknown,
  isWanted: (number: number) => boolean = () => true,
): number | undefined {
  if (typeof value === "number")
    return Number.isInteger(value) && !Number.isSafeInteger(value) && isWanted(value) ? value : undefined;
  if (typeof value !== "object" || value === null) return undefined;
  if (!Array.isArray(value) && Object.getPrototypeOf(value) !== Object.prototype) return undefined;
  for (const item of Object.values(value)) {
    const found = findLargeInteger(item, isWanted);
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

/** The latest large integers that were read. An update by `save` reads its row just before it writes. */
const read = new Set<number>();
const mostRemembered = 100_000;

/** A quantity such as 5.97e24, which is too large for a 64-bit id and too short to have been rounded. */
function isQuantity(number: number): boolean {
  return Math.abs(number) >= 1e20 && Number(number.toPrecision(15)) === number;
}

/** Notes the integers beyond 2^53 in a value that came from the database. */
export function noteLargeIntegers(value: unknown): void {
  findLargeInteger(value, (number) => {
    read.delete(number);
    if (!isQuantity(number)) read.add(number);
    return false;
  });
  if (read.size <= 2 * mostRemembered) return;
  for (const old of [...read].slice(0, -mostRemembered)) read.delete(old);
}

/** Throws only for an integer that `noteLargeIntegers` has seen. One of the program's own has lost nothing. */
export function refuseRoundedIntegers(value: unknown, holder = "A value"): void {
  refuseLargeIntegers(
    findLargeInteger(value, (number) => read.has(number)),
    holder,
  );
}

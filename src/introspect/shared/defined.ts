/** A copy without the fields that are undefined, so that a catalog equals its own JSON. Keeps their order. */
export function defined<T extends object>(fields: T): T {
  const copy: Partial<T> = {};
  for (const key in fields) {
    if (fields[key] !== undefined) copy[key] = fields[key];
  }
  return copy as T;
}

/** The list, unless it is empty. */
export function nonEmpty<T>(items: readonly T[]): readonly T[] | undefined {
  return items.length > 0 ? items : undefined;
}

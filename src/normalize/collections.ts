/** Orders by code unit, so that no result depends on the locale. */
export function compareText(left: string, right: string): number {
  if (left === right) return 0;
  return left < right ? -1 : 1;
}

export function sortedBy<T>(items: Iterable<T>, keyOf: (item: T) => string): T[] {
  return [...items].sort((left, right) => compareText(keyOf(left), keyOf(right)));
}

export function addTo<K, V>(groups: Map<K, V[]>, key: K, item: V): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

export function groupBy<K, V>(items: readonly V[], keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  items.forEach((item) => addTo(groups, keyOf(item), item));
  return groups;
}

export function memoized<K, V>(compute: (key: K) => V): (key: K) => V {
  const results = new Map<K, V>();
  return (key) => {
    const known = results.get(key);
    if (known !== undefined) return known;
    const result = compute(key);
    results.set(key, result);
    return result;
  };
}

/** The value of a key that an earlier pass has put there. */
export function mustGet<K, V>(map: ReadonlyMap<K, V>, key: K): V {
  const value = map.get(key);
  if (value === undefined) throw new Error("The normalizer looked up something that no earlier pass made.");
  return value;
}

/** Whether every column of `inner` is in `outer`. */
export function isWithin(inner: readonly string[], outer: readonly string[]): boolean {
  return inner.every((column) => outer.includes(column));
}

export function isSameSet(left: readonly string[], right: readonly string[]): boolean {
  return isWithin(left, right) && isWithin(right, left);
}

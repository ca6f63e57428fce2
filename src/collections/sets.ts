/** Whether every name of `inner` is in `outer`. For short lists, such as the columns of a key. */
export function isWithin(inner: readonly string[], outer: readonly string[]): boolean {
  return inner.every((name) => outer.includes(name));
}

export function isSameSet(left: readonly string[], right: readonly string[]): boolean {
  return isWithin(left, right) && isWithin(right, left);
}

/** The value of an option, or nothing where it is what the ORM takes by default. */
export function unless<Value>(value: Value | undefined, usual: Value): Value | undefined {
  return value === usual ? undefined : value;
}

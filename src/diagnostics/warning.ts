/** Something that a stage skipped or approximated. docs/warnings.md lists every code. */
export interface Warning {
  /** Stable and kebab-case, such as `unknown-type`. */
  readonly code: string;
  /** The database object concerned, such as `sales.order.total`. */
  readonly object: string;
  readonly message: string;
}

export function warning(code: string, object: string, message: string): Warning {
  return { code, object, message };
}

/** A problem that the user can mend: usage, config, connection, template or conflict. Exit status 2. */
export class TablewrightError extends Error {
  override readonly name: string = "TablewrightError";
  /** What to do about it. */
  readonly hint: string | undefined;

  constructor(message: string, details: { readonly hint?: string; readonly cause?: unknown } = {}) {
    super(message, "cause" in details ? { cause: details.cause } : undefined);
    this.hint = details.hint;
  }
}

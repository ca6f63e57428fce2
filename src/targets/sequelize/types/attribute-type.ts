import type { SupportName } from "../support/support-module.js";

/** How a column is mapped, and what Sequelize then returns for it. */
export interface AttributeType {
  /** The attribute's `type` option, as code. */
  readonly code: string;
  /** What the code takes from the support file. */
  readonly needs?: readonly SupportName[];
  readonly valueType: string;
  /** What the user should know: the end of a warning's code, and its message. */
  readonly caveat?: { readonly kind: "unknown" | "lossy" | "needs-package"; readonly message: string };
}

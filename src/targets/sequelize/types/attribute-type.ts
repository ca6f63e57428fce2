import type { Property } from "../../../model/entity.js";
import type { TimeZone } from "../../target.js";
import type { SupportName } from "../support-module.js";

/** A property, or a column of a link table, which has none. */
export type TypedColumn = Pick<Property, "column" | "enum" | "typeOverride" | "joined"> &
  Partial<Pick<Property, "primary">>;

/** How a date or time is mapped. It never changes the `valueType`. */
export interface Times {
  readonly zone: TimeZone;
  /** A safeguard has it written back as it was stored. One that finds rows always is. */
  readonly keepsText: boolean;
}

/** How a column is mapped, and what Sequelize then returns for it. */
export interface AttributeType {
  /** The attribute's `type` option, as code. */
  readonly code: string;
  /** What the code takes from the support code. */
  readonly needs?: readonly SupportName[];
  readonly valueType: string;
  /** What the user should know: the type is not known, or its values lose something. */
  readonly caveat?: "unknown" | "lossy";
}

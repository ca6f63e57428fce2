import type { Property } from "../../model/entity.js";

type Typed = Pick<Property, "column" | "typeOverride" | "joined"> & Partial<Pick<Property, "primary">>;

/**
 * Whether a MySQL column is a `tinyint(1)` that nothing shows to be a number: not its numbering, default or config.
 * A key is always a number, as a boolean would make one row of those numbered 1, 2 and 3.
 */
export function isMysqlFlag({ column, typeOverride, primary, joined }: Typed): boolean {
  const { type, identity, default: given } = column;
  if (type.name !== "tinyint" || type.displayWidth !== 1 || primary || joined) return false;
  const isWanted = typeOverride === undefined || typeOverride.type === "boolean";
  const isCounted = identity !== undefined || (given?.kind === "literal" && !/^[01]$/.test(given.value));
  return isWanted && !isCounted;
}

import type { Property } from "../../model/entity.js";

/** Whether a MySQL column is a `tinyint(1)` that nothing shows to be a number: not its numbering, default or config. */
export function isMysqlFlag({ column, typeOverride }: Pick<Property, "column" | "typeOverride">): boolean {
  const { type, identity, default: given } = column;
  const isWanted = typeOverride === undefined || typeOverride.type === "boolean";
  const isCounted = identity !== undefined || (given?.kind === "literal" && !/^[01]$/.test(given.value));
  return type.name === "tinyint" && type.displayWidth === 1 && isWanted && !isCounted;
}

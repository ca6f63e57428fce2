import type { ColumnType } from "../../../catalog/column.js";
import { stringLiteral } from "../../../render/string-literal.js";
import type { TimeZone } from "../../target.js";
import type { SupportName } from "../support-module.js";
import type { AttributeType, TypedColumn } from "./attribute-type.js";

/** A member of `DataTypes`, with those of its sizes that are known. */
export function dataType(
  name: string,
  valueType: string,
  ...sizes: readonly (number | string | undefined)[]
): AttributeType {
  const given = sizes.filter((size) => typeof size === "number");
  return { code: `DataTypes.${name}${given.length > 0 ? `(${given.join(", ")})` : ""}`, valueType };
}

/** A type given as SQL, whose values Sequelize hands to the driver as they are. */
export function plainType(sql: string, valueType: string): AttributeType {
  return { code: stringLiteral(sql), valueType };
}

/** A type of the support code, whose values `toText` writes. */
export function supportType(
  maker: "sqlType" | "sqlArray" | "dateType" | "bitKeyType" | "utcTime",
  sql: string,
  valueType: string,
  toText?: SupportName,
): AttributeType {
  const code = `${maker}(${stringLiteral(sql)}${toText ? `, ${toText}` : ""})`;
  return { code, needs: toText ? [maker, toText] : [maker], valueType };
}

export function unknownType({ raw }: ColumnType, mapped = plainType(raw, "unknown")): AttributeType {
  return { ...mapped, caveat: "unknown" };
}

/** Whether rows are looked up by the column, so that its value must go back exactly as it came. */
export function findsRows({ primary, joined }: TypedColumn): boolean {
  return primary === true || joined === true;
}

export function timeType(sql: string, zone: TimeZone | "session" | "stated"): AttributeType {
  return { code: `timeType(${stringLiteral(sql)}, "${zone}")`, needs: ["timeType"], valueType: "Date" };
}

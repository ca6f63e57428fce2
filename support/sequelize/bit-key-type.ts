import type { AbstractDataType } from "sequelize";
import { SqlType } from "./column-types.js";

/** A MySQL `bit` that rows are found by. It is read as bytes, which the server would compare with it as text. */
export function bitKeyType(sql: string): AbstractDataType {
  return new SqlType(sql, (bytes: Buffer) => {
    const number = BigInt(`0x${bytes.toString("hex")}`);
    return Number.isSafeInteger(Number(number)) ? Number(number) : number;
  });
}

// Column types that `DataTypes` lacks or gets wrong.
import type { AbstractDataType, Model, ModelAttributeColumnOptions, ModelStatic } from "sequelize";
import { storedValue } from "../values/time.js";

/** What Sequelize tells a type about the statement that a value is written into. */
export interface WriteOptions {
  field?: ModelAttributeColumnOptions & { Model?: ModelStatic<Model> };
  timezone?: string;
}

type Written = string | number | bigint;

export class SqlType<Value> implements AbstractDataType {
  readonly key = "SQL";
  readonly dialectTypes = "";
  readonly sql: string;
  readonly toText: ((value: Value, options: WriteOptions) => Written) | undefined;

  constructor(sql: string, toText?: (value: Value, options: WriteOptions) => Written) {
    this.sql = sql;
    this.toText = toText;
  }

  toSql(): string {
    return this.sql;
  }

  toString(): string {
    return this.sql;
  }

  stringify(value: unknown, options: WriteOptions = {}): string {
    return (
      this.toText && typeof value === "object" ? this.toText(value as Value, options) : value
    ) as string;
  }

  bindParam(value: unknown, options: WriteOptions & { bindParam(value: unknown): string }): string {
    return options.bindParam(this.stringify(value, options));
  }
}

/** A column type that `DataTypes` does not have. `toText` writes its values for the database. */
export function sqlType<Value>(sql: string, toText?: (value: Value) => string): AbstractDataType {
  return new SqlType(sql, toText);
}

/** As SQLite's own date functions write it, so that dates compare rightly as text. */
export function utcText(date: Date): string {
  const unreadable = Number.isNaN(date.getTime()) ? storedValue(date) : undefined;
  if (unreadable !== undefined) return String(unreadable);
  return date
    .toISOString()
    .replace("T", " ")
    .replace(/(\.000)?Z$/, "");
}

/** SQL Server's `datetime` refuses the offset that `DataTypes.DATE` writes. */
export function isoText(date: Date): string {
  return date.toISOString().slice(0, -1);
}

/** A MySQL `bit` that rows are found by. It is read as bytes, which the server would compare with it as text. */
export function bitKeyType(sql: string): AbstractDataType {
  return new SqlType(sql, (bytes: Buffer) => {
    const number = BigInt(`0x${bytes.toString("hex")}`);
    return Number.isSafeInteger(Number(number)) ? Number(number) : number;
  });
}

/** The setter of a column that the database computes, which keeps it out of every statement. */
export function ignoreWrite(): void {}

import type { AbstractDataType } from "sequelize";

export class SqlType<Value, Options = object> implements AbstractDataType {
  readonly key = "SQL";
  readonly dialectTypes = "";
  readonly sql: string;
  readonly toText: ((value: Value, options: Options) => unknown) | undefined;

  constructor(sql: string, toText?: (value: Value, options: Options) => unknown) {
    this.sql = sql;
    this.toText = toText;
  }

  toSql(): string {
    return this.sql;
  }

  toString(): string {
    return this.sql;
  }

  stringify(value: unknown, options: object = {}): string {
    const isConverted = this.toText && typeof value === "object";
    return (isConverted ? this.toText(value as Value, options as Options) : value) as string;
  }

  bindParam(value: unknown, options: { bindParam(value: unknown): string }): string {
    return options.bindParam(this.stringify(value, options));
  }
}

/** A column type that `DataTypes` does not have. `toText` writes its values for the database. */
export function sqlType<Value>(sql: string, toText?: (value: Value) => string): AbstractDataType {
  return new SqlType(sql, toText);
}

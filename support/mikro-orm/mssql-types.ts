import { UnicodeStringType } from "@mikro-orm/mssql";

/** Sends text as `N'...'`, which MikroORM does only for `nchar` and `nvarchar`. */
export class UnicodeTextType extends UnicodeStringType {}

/** Reads a value as text, because the driver's own form of it cannot be written back. */
export class TextCastType extends UnicodeTextType {
  override convertToJSValueSQL(column: string): string {
    return `cast(${column} as nvarchar(max))`;
  }
}

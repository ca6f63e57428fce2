import type { Dictionary, MetadataStorage } from "@mikro-orm/core";
import { requireMethods, type Correction } from "./correction.js";

interface SchemaHelper {
  getAllChecks(...args: unknown[]): Promise<Dictionary<{ expression: string }[]>>;
}

/** A quoted name, or a string with the character set that may stand before it. */
const token = /`[^`]*`|(?:\b_(?!binary)\w+)?('(?:[^'\\]|\\.)*')/g;

/** The catalog adds a layer of backslashes, and gives each byte of UTF-8 as a character. */
function asWritten(listed: string): string {
  const unescaped = listed.replace(/\\([\\'])/g, "$1");
  const reread = unescaped.replace(/[\x80-\xff]+/g, (bytes) => {
    const text = Buffer.from(bytes, "latin1").toString();
    return text.includes("\ufffd") ? bytes : text;
  });
  return reread.replace(token, (whole, string: string | undefined) => string ?? whole);
}

/** `setMetadata` may run twice, and a text must not be unescaped twice. */
const corrected = new WeakSet<SchemaHelper>();

/** Shows the schema diff the checks of MySQL 8 as they were written, or it would make each with a string anew. */
export const checkTexts: Correction = {
  extend: (Driver) =>
    class extends Driver {
      override setMetadata(metadata: MetadataStorage): void {
        super.setMetadata(metadata);
        const helper = this.getPlatform().getSchemaHelper() as SchemaHelper;
        if (corrected.has(helper)) return;
        corrected.add(helper);
        requireMethods(helper, "getAllChecks");
        const getAllChecks = helper.getAllChecks.bind(helper);
        helper.getAllChecks = async (...args) => {
          const byTable = await getAllChecks(...args);
          for (const check of Object.values(byTable).flat()) check.expression = asWritten(check.expression);
          return byTable;
        };
      }
    },
};

import { code, type Code } from "../../render/literal.js";
import { stringLiteral } from "../../render/string-literal.js";
import { quoteName } from "./names.js";
import type { Setting } from "./setting.js";

/** Stands for the alias of the entity's table. No engine allows it in a name. */
const aliasMark = "\0";

/** A column of the entity's own table, in the SQL of a formula. */
export function ownColumn(name: string, { database }: Setting): string {
  return `${aliasMark}.${quoteName(name, database.engine)}`;
}

function templateText(text: string): string {
  const escapes: Readonly<Record<string, string>> = { "`": "\\`", "${": "\\${" };
  return text.replace(
    /[`\\\p{C}\u2028\u2029]|\$\{/gu,
    (part) => escapes[part] ?? stringLiteral(part).slice(1, -1),
  );
}

/** The value of a `formula` option that gives this SQL. */
export function formula(sql: string, { major }: Setting): Code | string {
  if (!sql.includes(aliasMark)) return sql;
  const text = sql.split(aliasMark).map(templateText).join("${table}");
  return code(`(${major === 6 ? "table" : "_, table"}) => \`${text}\``);
}

import type { Property } from "../../model/entity.js";
import { code, type Code } from "../../render/literal.js";
import { stringLiteral } from "../../render/string-literal.js";
import type { ModuleBuilder } from "../shared/module-builder.js";
import { isUsableColumnName, quoteName } from "./names.js";
import { corePackage, type OrmProfile } from "./orm-profile.js";

/** SQL in which each property stands for its column in the entity's own table. */
export type Sql = readonly (string | Property)[];

export function joinSql(parts: readonly Sql[], separator: string): Sql {
  return parts.flatMap((part, position) => (position === 0 ? part : [separator, ...part]));
}

function templateText(text: string): string {
  const escapes: Readonly<Record<string, string>> = { "`": "\\`", "${": "\\${" };
  return text.replace(
    /[`\\\p{C}\u2028\u2029]|\$\{/gu,
    (part) => escapes[part] ?? stringLiteral(part).slice(1, -1),
  );
}

/** The value of a `formula` option that gives this SQL. */
export function formula(sql: Sql, orm: OrmProfile, module: ModuleBuilder): Code | string {
  const properties = sql.filter((part) => typeof part !== "string");
  if (properties.length === 0) return sql.join("");
  const template = (print: (property: Property) => string): string =>
    `\`${sql.map((part) => (typeof part === "string" ? templateText(part) : print(part))).join("")}\``;
  // Only `columns` knows which table of a hierarchy has the column.
  if (orm.major > 6 && properties.every(({ column }) => isUsableColumnName(column.name, orm))) {
    const tag = module.imports.value("quote", corePackage);
    return code(`(columns) => ${tag}${template(({ name }) => `\${columns.${name}}`)}`);
  }
  const text = template(
    ({ column }) => `\${table}.${templateText(quoteName(column.name, orm.database.engine))}`,
  );
  return code(`(${orm.major === 6 ? "table" : "_, table"}) => ${text}`);
}

import type { Database } from "../../catalog/catalog.js";
import { tableId } from "../../catalog/table-id.js";
import { camelCase, snakeCase, splitWords } from "../../words/case.js";
import { isSubclass, type MappedClass } from "../inheritance/mapped-class.js";
import { isView, type MappedTable } from "../tables/mapped-table.js";
import type { MappedEnum } from "../types/enum-uses.js";
import type { Claim, ConfiguredName } from "./claim.js";
import { sliceWords } from "./key-words.js";
import type { NameStyle } from "./name-style.js";

export function valuesNameOf(enumName: string): string {
  return `${camelCase(enumName)}Values`;
}

/** Targets derive a constant from each class, and it shares the module with the classes. */
function classSlots(name: string): string[] {
  return [`${camelCase(name)}Schema`];
}

function enumSlots(name: string): string[] {
  return [valuesNameOf(name)];
}

/** What one row is called. Other names build on this, not on the class, which a neighbour may have altered. */
export function nounOf(mapped: MappedClass, style: NameStyle): string {
  if (mapped.name) return mapped.name.name;
  const { table, external } = mapped.table;
  const noun = style.one(style.stripped(table.name));
  // Supabase's `auth.users` is `AuthUser`, which leaves `User` to the application.
  return external ? `${table.schema}_${noun}` : noun;
}

/** Part of the key of each name that builds on the class, so that it follows a rename in the config. */
export function renameMark(mapped: MappedClass): string {
  return mapped.name ? ` as ${mapped.name.name}` : "";
}

/** The phrase after its schema, unless that is the default one. */
export function qualified(phrase: string, schema: string, database: Database): string[] {
  return schema === database.defaultSchema ? [] : [`${schema}_${phrase}`];
}

export function classClaim(
  mapped: MappedClass,
  database: Database,
  isReserved: (name: string) => boolean,
  current: NameStyle,
): Claim {
  const { id, table } = mapped.table;
  const kind = isView(table) ? "view" : "table";
  const isElsewhere = table.schema !== database.defaultSchema;
  const isAltered = nounOf(mapped, current) !== table.name;
  return {
    group: id,
    key: isSubclass(mapped) ? `subclass ${mapped.value}` : "class",
    rank: (isView(table) ? 0.4 : 0) + (isElsewhere ? 0.2 : 0) + (isAltered && !isElsewhere ? 0.1 : 0),
    qualifier: table.schema,
    configured: mapped.name,
    slots: classSlots,
    preferred: (style) => style.className(nounOf(mapped, style), kind),
    alternatives(style) {
      const noun = nounOf(mapped, style);
      // `users` beside `user` may keep its plural, but `dates` is better as `DateEntity` than as `Dates`.
      const asSpelled = isReserved(style.className(noun, kind)) ? [] : [table.name];
      const suffix = /entity$/i.test(noun) ? "row" : "entity";
      const phrases = isView(table) ? [`${noun}_view`] : [...asSpelled, `${noun}_${suffix}`];
      return [...qualified(noun, table.schema, database), ...phrases].map((phrase) =>
        style.className(phrase, kind),
      );
    },
  };
}

export function baseClassClaim(configured: ConfiguredName): Claim {
  const { name } = configured;
  return {
    group: "",
    key: `base ${name}`,
    rank: 0,
    configured,
    slots: classSlots,
    preferred: () => name,
    alternatives: () => [],
  };
}

export function enumClaim(
  { source, name }: MappedEnum,
  database: Database,
  classOf: (table: MappedTable) => MappedClass,
): Claim {
  const isInline = "table" in source;
  const schema = isInline ? source.table.table.schema : source.schema;
  const phraseIn = (style: NameStyle): string =>
    isInline ? withoutStutter(nounOf(classOf(source.table), style), source.column, style) : source.name;
  return {
    group: isInline ? source.table.id : tableId(database, source),
    key: isInline ? `enum ${JSON.stringify(source.column)}${renameMark(classOf(source.table))}` : "enum",
    rank: (isInline ? 2 : 1) + (schema === database.defaultSchema ? 0 : 0.2),
    qualifier: schema,
    configured: name,
    slots: enumSlots,
    preferred: (style) => style.className(phraseIn(style), "enum"),
    alternatives: (style) =>
      [...qualified(phraseIn(style), schema, database), `${phraseIn(style)}_enum`].map((phrase) =>
        style.className(phrase, "enum"),
      ),
  };
}

/** `order.order_status` gives `OrderStatus`, not `OrderOrderStatus`. */
function withoutStutter(noun: string, column: string, { rules }: NameStyle): string {
  const repeats = (phrase: string): boolean => snakeCase(column).startsWith(`${snakeCase(phrase)}_`);
  if (repeats(noun)) return column;
  const start = splitWords(noun).findIndex(
    (_, from) => rules.dropsRepeatedWords && repeats(sliceWords(noun, from)),
  );
  return `${start === -1 ? noun : sliceWords(noun, 0, start)}_${column}`;
}

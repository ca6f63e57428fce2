// Rows that TypeORM would take for one another, or not find again.
import type { Entity } from "../../../model/entity.js";
import { nullableKeyParts, untypedKeyParts } from "../../shared/exact-values.js";
import { keyFilling } from "../../shared/key-filling.js";
import type { ColumnMapping } from "../mapping.js";
import { fillingSql, isUnreturnedKey, needsReadingBack, takesOwnUuid } from "../new-rows.js";
import type { Finder } from "./hazard.js";

/** Why the column needs all of its digits, if it is a time by which a row is found. */
export function keyTimeReason({ type, property }: ColumnMapping, { readOnly }: Entity): string | undefined {
  if (type.valueType !== "Date") return undefined;
  if (property.primary && !readOnly) return "it has a time in its key";
  return property.joined ? "a relation joins it on a time" : undefined;
}

export const mergedRows: Finder = function* ({ entity, columns }, { index, orm }) {
  const { name, key } = index.rootOf(entity);
  if (entity.readOnly) {
    // TypeORM gives one object for equal rows.
    const isKeyless = key.length === 0 && columns.length > 0;
    yield isKeyless ? { guard: ["needsGeneratedSource", `${name} has no key to tell equal rows apart`] } : {};
    return;
  }
  for (const one of columns) {
    const because = keyTimeReason(one, entity);
    if (because === undefined) continue;
    const column = one.property.column.name;
    yield one.property.primary
      ? { because, column, guard: ["needsGeneratedSource", `${name} has a time in its key`] }
      : { because, column, guard: ["writesNeedGeneratedSource", `${name} has a time in a key`] };
  }
  if (nullableKeyParts(entity).length + untypedKeyParts(entity, orm.database.engine).length > 0) yield {};
  // TypeORM 0.3 joins the parts of a key with `_`, so that (a_b, c) and (a, b_c) are one row.
  const texts = columns.filter(({ type, property }) => property.primary && /char|text/.test(type.type));
  for (const { property } of orm.legacy && texts.length > 1 ? texts : []) {
    const reason = `${name} has an underscore in a key of several parts`;
    yield { column: property.column.name, guard: ["underscoreNeedsGeneratedSource", reason] };
  }
};

export const nullKeys: Finder = ({ entity }) =>
  nullableKeyParts(entity).map(({ column }) => ({
    column: column.name,
    guard: ["nullNeedsGeneratedSource", `${entity.name} may have null in its key`],
  }));

export const changedKeys: Finder = function* ({ entity: { table, readOnly, properties } }) {
  const isChosen = properties.some(({ primary, column }) => primary && !keyFilling(table, column));
  if (!readOnly) yield isChosen ? {} : { isMinor: true };
};

export const unreadInserts: Finder = function* ({ entity, columns, kind }, { orm: { database } }) {
  const { table, name, readOnly } = entity;
  if (readOnly) return;
  for (const one of columns) {
    const { primary, column: stored } = one.property;
    const column = stored.name;
    // The option that has TypeORM read back any other column would make it migrate this one.
    if (one.type.type.startsWith("json") && needsReadingBack(one, entity, database))
      yield { column, readBack: true };
    if (primary && database.product === "MySQL" && one.type.valueType === "Date")
      yield { because: keyTimeReason(one, entity) };
    const keyDefault = isUnreturnedKey(one, entity, database) ? fillingSql(stored, table) : undefined;
    if (keyDefault === undefined) continue;
    // Nobody means to leave a key to `''` or 0.
    const isPlaceholder = stored.default?.kind === "literal" && /^0?$/.test(stored.default.value);
    const isOrdinary = isPlaceholder || takesOwnUuid(one, entity, database);
    yield {
      because: isOrdinary ? undefined : "it has a key that an insert cannot return",
      column,
      keyDefault,
      guard: ["omissionNeedsGeneratedSource", `${name} has a key that an insert cannot return`],
    };
  }
  if (!table.routesInserts || kind === "subclass") return;
  yield {
    because: "a trigger or rule may put its rows elsewhere",
    column: columns.find(({ property }) => !property.primary && !property.column.generated)?.property.column
      .name,
    guard: ["writesNeedGeneratedSource", `${name} has rows that a trigger or rule may put elsewhere`],
  };
};

export const longLists: Finder = function* ({ entity: { navigations, properties } }) {
  const hasLinks = navigations.some(({ kind }) => kind === "many-to-many");
  if (hasLinks || properties.filter(({ primary }) => primary).length > 1) yield {};
};

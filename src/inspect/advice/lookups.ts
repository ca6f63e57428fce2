import { groupBy } from "../../collections/maps.js";
import type { Entity, Property } from "../../model/entity.js";
import { compact, sliceWords } from "../../normalize/names/key-words.js";
import { areComparable, typeFamily } from "../../normalize/types/type-family.js";
import { singular } from "../../words/inflect.js";
import type { Advice } from "../inspection.js";
import { keyProperties, type AdviceContext } from "./advice-context.js";

interface Lookup {
  readonly entity: Entity;
  readonly category: Property;
  readonly code: Property;
}

/** A table keyed by the name of a list and a code within it. */
function asLookup(entity: Entity, context: AdviceContext): Lookup[] {
  const key = keyProperties(entity);
  if (key.length !== 2 || key.some(({ column }) => context.explained(entity).has(column.name))) return [];
  const category = key.find(
    ({ column }) =>
      typeFamily(column.type) === "text" &&
      /(category|type|kind|group|domain|list|class)(name)?$/.test(compact(column.name)),
  );
  const code = key.find((property) => property !== category);
  return category && code ? [{ entity, category, code }] : [];
}

/** The category is a guess, since rows are not read: the column's stem, or else its table. */
function categoryFor(
  entity: Entity,
  column: string,
  { category }: Lookup,
  context: AdviceContext,
): string | undefined {
  const guess = sliceWords(column, 0, -1) || singular(entity.table.name);
  const { length, values = context.valuesOf(category) } = category.column.type;
  if (values) return values.find((value) => compact(value) === compact(guess));
  return typeof length === "number" && guess.length > length ? undefined : guess;
}

export function suggestLookups(context: AdviceContext): Advice[] {
  const lastWord = ({ column }: Property): string => compact(sliceWords(column.name, -1));
  const lookups = groupBy(
    context.entities.flatMap((entity) => asLookup(entity, context)),
    ({ code }) => lastWord(code),
  );
  // An `id` says nothing: any column that points anywhere ends so.
  lookups.delete("id");
  if (lookups.size === 0) return [];
  return context.entities.flatMap((entity) =>
    entity.properties.flatMap((property) => {
      const { column, primary } = property;
      const [lookup, rival] = lookups.get(lastWord(property)) ?? [];
      if (
        !lookup ||
        rival ||
        lookup.entity === entity ||
        primary ||
        context.explained(entity).has(column.name)
      )
        return [];
      const value = categoryFor(entity, column.name, lookup, context);
      if (value === undefined || !areComparable(column.type, lookup.code.column.type)) return [];
      context.explained(entity).add(column.name);
      const category = lookup.category.column.name;
      const target = context.configName(lookup.entity);
      const reference = {
        table: context.configName(entity),
        columns: [column.name],
        target,
        where: { [category]: value },
      };
      return {
        code: "lookup-reference",
        object: `${entity.tableId}.${column.name}`,
        message: `It may be a code from one list in ${lookup.entity.tableId}. Check the value of ${category}, which is a guess.`,
        config: { relations: { references: [reference] } },
      };
    }),
  );
}

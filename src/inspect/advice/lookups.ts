import type { CountRows } from "../../catalog/row-sample.js";
import { groupBy } from "../../collections/maps.js";
import type { Entity, Property } from "../../model/entity.js";
import { compact, compactNoun, sliceWords } from "../../normalize/names/key-words.js";
import { areComparable, typeFamily } from "../../normalize/types/type-family.js";
import { singular } from "../../words/inflect.js";
import type { Advice } from "../inspection.js";
import { keyProperties, type AdviceContext } from "./advice-context.js";
import {
  configValue,
  confirmingShare,
  inSample,
  noRows,
  rowsIn,
  type Finding,
  type Verdict,
} from "./finding.js";
import { stored } from "./sample-keys.js";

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

/** A column that may hold the codes of one category. */
interface Use {
  readonly entity: Entity;
  readonly property: Property;
  readonly lookup: Lookup;
  /** The category as names suggest it: the column's stem, or else its table. */
  readonly guess: string;
}

function suggestion(
  { entity, property, lookup }: Use,
  value: string | number,
  isGuess: boolean,
  context: AdviceContext,
): Advice {
  const category = lookup.category.column.name;
  const reference = {
    table: context.configName(entity),
    columns: [property.column.name],
    target: context.configName(lookup.entity),
    where: { [category]: value },
  };
  const request = isGuess ? ` Check the value of ${category}, which is a guess.` : "";
  return {
    code: "lookup-reference",
    object: `${entity.tableId}.${property.column.name}`,
    message: `It may be a code from one list in ${lookup.entity.tableId}.${request}`,
    config: { relations: { references: [reference] } },
  };
}

async function testCategory(count: CountRows, use: Use, context: AdviceContext): Promise<Verdict> {
  const { category, code, entity: lists } = use.lookup;
  const column = use.property.column.name;
  const tally = { table: stored(use.entity.table), distinct: column };
  const all = await count({ ...tally, tests: [{ kind: "filled", column }] });
  const values = rowsIn(all.filter(({ passed: [isFilled] }) => isFilled));
  if (values === 0) return noRows;
  const by = { table: stored(lists.table), category: category.column.name, code: code.column.name };
  const fitting = (await count({ ...tally, by, tests: [] })).filter(
    ({ rows }) => rows / values >= confirmingShare,
  );
  if (fitting.length === 0)
    return { outcome: "refuted", evidence: `${inSample(all)}, no one category has its ${values} values.` };

  const names = [use.guess, column, `${singular(use.entity.table.name)}_${use.guess}`].map(compactNoun);
  const named = fitting.filter(({ value }) => names.includes(compactNoun(value ?? "")));
  // Small numbers, or a single value, fit a list by chance.
  const isTelling = typeFamily(code.column.type) === "text" && fitting.every(({ distinct }) => distinct > 1);
  const [fit, rival] = named.length > 0 || !isTelling ? named : fitting;
  if (!fit || rival)
    return {
      outcome: "open",
      evidence: `${inSample(all)}, its values fit ${fitting.length} of the categories, perhaps by chance.`,
    };
  const value = configValue(category, fit.value ?? "");
  return {
    outcome: "confirmed",
    evidence: `${inSample(all)}, ${fit.rows} of ${values} values are found under ${JSON.stringify(value)}.`,
    revised: suggestion(use, value, false, context),
  };
}

function findingFor(use: Use, context: AdviceContext): Finding[] {
  const { category } = use.lookup;
  const { length, values = context.valuesOf(category) } = category.column.type;
  const listed = values?.find((value) => compact(value) === compact(use.guess));
  const test = (count: CountRows): Promise<Verdict> => testCategory(count, use, context);
  if (listed !== undefined) return [{ ...suggestion(use, listed, false, context), test }];
  const isImpossible = values !== undefined || (typeof length === "number" && use.guess.length > length);
  return [
    {
      ...suggestion(use, use.guess, true, context),
      ...(isImpossible && { incomplete: true }),
      doubtful: true,
      test,
    },
  ];
}

export function suggestLookups(context: AdviceContext): Finding[] {
  const lastWord = ({ column }: Property): string => compact(sliceWords(column.name, -1));
  const lookups = groupBy(
    context.entities.flatMap((entity) => asLookup(entity, context)),
    ({ code }) => lastWord(code),
  );
  // These say nothing: columns of every kind end so.
  for (const word of ["id", "name"]) lookups.delete(word);
  if (lookups.size === 0) return [];
  return context.entities.flatMap((entity) =>
    entity.properties.flatMap((property) => {
      const { column, primary } = property;
      const [lookup, rival] = lookups.get(lastWord(property)) ?? [];
      if (!lookup || rival || lookup.entity === entity || primary) return [];
      if (context.explained(entity).has(column.name) || !areComparable(column.type, lookup.code.column.type))
        return [];
      const guess = sliceWords(column.name, 0, -1) || singular(entity.table.name);
      return findingFor({ entity, property, lookup, guess }, context);
    }),
  );
}

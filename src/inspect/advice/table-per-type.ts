import type { CountRows } from "../../catalog/row-sample.js";
import { addTo } from "../../collections/maps.js";
import { isSameSet } from "../../collections/sets.js";
import type { Entity } from "../../model/entity.js";
import { referencesOf, type KeyNavigation } from "../../model/navigation.js";
import { compact, compactNoun } from "../../normalize/names/key-words.js";
import { splitWords } from "../../words/case.js";
import type { Advice } from "../inspection.js";
import { keyProperties, type AdviceContext } from "./advice-context.js";
import { inSample, noRows, rowsIn, type Finding, type Verdict } from "./finding.js";
import { foundIn, stored } from "./sample-keys.js";

/** The foreign keys by which the entity's key is that of the base. */
function sharedKeys(entity: Entity, base: Entity): KeyNavigation[] {
  return referencesOf(entity).filter(({ target, columns, inverse, conditions }) => {
    if (target !== base.name || inverse === undefined || conditions.length > 0) return false;
    const [own, ofBase] = [columns.map((one) => one.property), columns.map((one) => one.targetProperty)];
    return isSameSet(own, entity.key) && isSameSet(ofBase, base.key);
  });
}

/** The entity whose key is also this one's, unless the name shows a mere extension, as `user_settings` does. */
function likelyBase(entity: Entity, byName: ReadonlyMap<string, Entity>): Entity | undefined {
  if (entity.readOnly || entity.inheritance || entity.baseClass) return undefined;
  const targets = new Set(referencesOf(entity).flatMap(({ target }) => byName.get(target) ?? []));
  const bases = [...targets].filter(
    (base) =>
      base !== entity &&
      sharedKeys(entity, base).length === 1 &&
      !compact(entity.table.name).startsWith(compactNoun(base.table.name)),
  );
  return bases.length === 1 ? bases[0] : undefined;
}

/** Nouns for something that a row has, and not for something that it is. */
const details =
  /(setting|preference|config|configuration|option|policy|profile|detail|info|data|datum|meta|stat|statistic|state|status|summary|password|credential|secret|token|address|extra|extension)$/;

function keyColumns(entity: Entity): string[] {
  return keyProperties(entity).map(({ column }) => column.name);
}

/** Whether the table stands for a kind of the base's rows, by its name or by how it is used. */
function isKindOf(base: Entity, entity: Entity): boolean {
  const noun = compactNoun(entity.table.name);
  const hasOwnKeyName = keyColumns(entity).some((name) => compact(name) === `${noun}id`);
  const isPointedAt = entity.navigations.some(({ owner, target }) => !owner && target !== entity.name);
  // `drug_order` is a kind of order, while `banned_users` marks a state.
  const isSpecialCase = noun.endsWith(compactNoun(base.table.name));
  const marksState = splitWords(entity.table.name)
    .slice(0, -1)
    .some((word) => /...ed$/i.test(word));
  const hasColumns = entity.properties.length > entity.key.length;
  return hasOwnKeyName || (hasColumns && !marksState && (isPointedAt || isSpecialCase));
}

/** Beside an evident subtype, or beside one another, plain nouns such as `printer` and `tank` count too. */
function evidentSubtypes(base: Entity, sharing: readonly Entity[], context: AdviceContext): Entity[] {
  const things = sharing.filter(({ table }) => !details.test(compactNoun(table.name)));
  const kinds = things.filter((entity) => isKindOf(base, entity));
  const plain = things.filter(({ table }) => splitWords(context.stripped(table.name)).length === 1);
  return things.filter(
    (entity) => kinds.includes(entity) || (plain.includes(entity) && (kinds.length > 0 || plain.length > 1)),
  );
}

function suggestion(base: Entity, subtypes: readonly Entity[], context: AdviceContext): Advice {
  const table = context.configName(base);
  return {
    code: "table-per-type",
    object: base.tableId,
    message:
      subtypes.length === 1
        ? "Another table shares its key, and may be its subtype."
        : "Other tables share its key, so they may be its subtypes. Remove those that only add details.",
    config: {
      inheritance: [{ strategy: "table-per-type", table, subtypes: subtypes.map(context.configName) }],
    },
  };
}

/** No row is of two subtypes. A table that has every row, beside others, only adds details. */
async function testSubtypes(
  count: CountRows,
  base: Entity,
  sharing: readonly Entity[],
  context: AdviceContext,
): Promise<Verdict> {
  const tests = sharing.map((entity) => {
    const pairs = sharedKeys(entity, base)[0]?.columns ?? [];
    const [own, ofBase] = [pairs.map(({ column }) => column), pairs.map(({ targetColumn }) => targetColumn)];
    return foundIn(entity.table, own, ofBase);
  });
  const groups = await count({ table: stored(base.table), tests });
  const counted = sharing.map((entity, at) => ({
    entity,
    at,
    rows: rowsIn(groups.filter(({ passed }) => passed[at])),
  }));
  const used = counted.filter(({ rows }) => rows > 0);
  if (used.length === 0) return noRows;
  const kinds = counted.filter(({ rows }) => used.length === 1 || rows < rowsIn(groups));
  const inTwo = (among: typeof counted): number =>
    rowsIn(groups.filter(({ passed }) => among.filter(({ at }) => passed[at]).length > 1));
  const shares = counted.map(({ entity, rows }) => `${entity.table.name} has ${rows}`).join(", ");
  const evidence = `${inSample(groups)}, ${shares}, and ${inTwo(counted)} are in more than one.`;
  if (kinds.length === 0 || inTwo(kinds) > 0) return { outcome: "refuted", evidence };
  const outcome = kinds.filter(({ rows }) => rows > 0).length > 1 ? "confirmed" : "open";
  return {
    outcome,
    evidence,
    revised: suggestion(
      base,
      kinds.map(({ entity }) => entity),
      context,
    ),
  };
}

export function suggestTablePerType(context: AdviceContext): Finding[] {
  const byName = new Map(context.entities.map((entity) => [entity.name, entity]));
  const sharingKeyOf = new Map<Entity, Entity[]>();
  for (const entity of context.entities) {
    const base = likelyBase(entity, byName);
    if (base && !base.inheritance) addTo(sharingKeyOf, base, entity);
  }
  // Starting from the roots keeps circles out.
  const dependents = new Set([...sharingKeyOf.values()].flat());
  const bases = [...sharingKeyOf.keys()].filter((base) => !dependents.has(base));
  for (const base of bases)
    bases.push(...(sharingKeyOf.get(base) ?? []).filter((one) => sharingKeyOf.has(one)));

  return bases.flatMap((base) => {
    const sharing = sharingKeyOf.get(base) ?? [];
    const evident = evidentSubtypes(base, sharing, context);
    const doubtful = evident.length === 0;
    // One table that shares a key, with nothing else to speak for it, is an ordinary one-to-one.
    if (doubtful && sharing.length === 1) return [];
    const subtypes = doubtful ? sharing : evident;
    return {
      ...suggestion(base, subtypes, context),
      ...(doubtful && { doubtful }),
      test: (count) => testSubtypes(count, base, subtypes, context),
    };
  });
}

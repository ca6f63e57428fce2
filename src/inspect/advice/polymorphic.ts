import type { CountRows, RowGroup } from "../../catalog/row-sample.js";
import { groupBy } from "../../collections/maps.js";
import type { Entity, Property } from "../../model/entity.js";
import { compact, compactNoun, sliceWords } from "../../normalize/names/key-words.js";
import type { PolymorphicOwnerConfig } from "../../normalize/options.js";
import { uniqueKeys } from "../../normalize/tables/unique-keys.js";
import { areComparable, typeFamily } from "../../normalize/types/type-family.js";
import { splitWords } from "../../words/case.js";
import type { Advice } from "../inspection.js";
import { keyProperties, type AdviceContext } from "./advice-context.js";
import {
  configValue,
  holdsLabels,
  inSample,
  labelsIn,
  noRows,
  refutingShare,
  rowsIn,
  tooManyLabels,
  type Finding,
  type Verdict,
} from "./finding.js";
import { foundIn, stored } from "./sample-keys.js";

interface TypeAndId {
  readonly entity: Entity;
  readonly type: Property;
  readonly id: Property;
}

/** Pairs such as `owner_type` and `owner_id`. */
function typeAndIdPairs(entity: Entity): TypeAndId[] {
  const types = entity.properties.filter((type) => /.type$/i.test(type.column.name) && holdsLabels(type));
  if (types.length === 0) return [];
  const byName = new Map(entity.properties.map((property) => [compact(property.column.name), property]));
  return types.flatMap((type) => {
    const id = byName.get(compact(type.column.name).replace(/type$/, "id"));
    return id && id !== type && !(id.primary && entity.key.length === 1) ? { entity, type, id } : [];
  });
}

/** The tables by their whole name, and by its last words, as `auth_user` is by `user`. */
interface Nouns {
  readonly whole: ReadonlyMap<string, readonly Entity[]>;
  readonly ending: ReadonlyMap<string, readonly { readonly entity: Entity }[]>;
}

function nounsOf({ targets, stripped }: AdviceContext): Nouns {
  const endings = targets.flatMap((entity) =>
    splitWords(entity.table.name).map((_, start) => ({
      entity,
      noun: compactNoun(sliceWords(entity.table.name, start)),
    })),
  );
  return {
    whole: groupBy(targets, ({ table }) => compactNoun(stripped(table.name))),
    ending: groupBy(endings, ({ noun }) => noun),
  };
}

/** The pair may as well describe one thing: the row itself, a row of one table, or something outside. */
function describesOneThing({ entity, id }: TypeAndId, nouns: Nouns, context: AdviceContext): boolean {
  const stem = compact(id.column.name).replace(/id$/, "");
  const identifiesRow = uniqueKeys(entity.table, context.catalog.engine).some(
    ({ columns }) => columns.filter((name) => /id$/i.test(name)).join() === id.column.name,
  );
  return (
    entity.table.kind === "view" ||
    nouns.whole.has(stem) ||
    /^(external|remote|provider)$/.test(stem) ||
    (identifiesRow && compactNoun(entity.table.name).includes(stem))
  );
}

function canOwn({ id }: TypeAndId, owner: Entity): boolean {
  const [key, more] = keyProperties(owner);
  return key !== undefined && !more && areComparable(id.column.type, key.column.type);
}

/** The tables that a value names. Frameworks store a class, such as `Ci::Build` or `App\Models\Post`. */
function namedBy(value: string, pair: TypeAndId, nouns: Nouns): Entity[] {
  const names = [value, value.split(/[\\:./]/).at(-1) ?? ""].map(compactNoun);
  const choices = [
    ...names.map((name) => nouns.whole.get(name) ?? []),
    ...names.map((name) => (nouns.ending.get(name) ?? []).map(({ entity }) => entity)),
  ];
  return (
    choices.map((some) => some.filter((owner) => canOwn(pair, owner))).find(({ length }) => length > 0) ?? []
  );
}

function suggestion(
  { entity, id, type }: TypeAndId,
  owners: readonly PolymorphicOwnerConfig[],
  context: AdviceContext,
  incomplete: boolean,
): Advice {
  const [idColumn, typeColumn] = [id.column.name, type.column.name];
  const request = incomplete ? ` List each, with the value that ${typeColumn} holds for it.` : "";
  return {
    code: "polymorphic-owner",
    object: `${entity.tableId}.${idColumn}`,
    message: `With ${typeColumn}, it seems to name a row of one of several tables.${request}`,
    ...(incomplete && { incomplete }),
    config: {
      relations: { polymorphic: [{ table: context.configName(entity), idColumn, typeColumn, owners }] },
    },
  };
}

const mostTablesTried = 30;

/** Where a value names no table, the ids can tell, unless they are integers, which every table has. */
function tablesToTry(value: string, pair: TypeAndId, nouns: Nouns, context: AdviceContext): Entity[] {
  const named = namedBy(value, pair, nouns);
  if (named.length > 0 || typeFamily(pair.id.column.type) === "integer") return named;
  return context.targets.filter((owner) => owner.table.primaryKey && canOwn(pair, owner));
}

async function testOwners(
  count: CountRows,
  pair: TypeAndId,
  nouns: Nouns,
  context: AdviceContext,
): Promise<Verdict> {
  const { entity, id, type } = pair;
  const tally = { table: stored(entity.table), by: type.column.name };
  const all = await count({ ...tally, tests: [{ kind: "filled", column: id.column.name }] });
  const filled = all.filter(({ passed: [isFilled] }) => isFilled);
  const values = labelsIn(filled);
  if (!values) return tooManyLabels(type);
  if (values.length === 0) return noRows;

  const foundBy = new Map<Entity, RowGroup[]>();
  async function rowsFound(owner: Entity, value: string): Promise<number> {
    const key = keyProperties(owner).map(({ column }) => column.name);
    const groups =
      foundBy.get(owner) ?? (await count({ ...tally, tests: [foundIn(owner.table, key, [id.column.name])] }));
    foundBy.set(owner, groups);
    return rowsIn(groups.filter((group) => group.value === value && group.passed[0]));
  }

  const owners: PolymorphicOwnerConfig[] = [];
  const notes: string[] = [];
  for (const held of values) {
    const value = configValue(type, held);
    const rows = rowsIn(filled.filter((group) => group.value === held));
    const tables = tablesToTry(held, pair, nouns, context).filter(({ table }) => table.kind !== "view");
    const fits = [];
    for (const owner of tables.length > mostTablesTried ? [] : tables) {
      const found = await rowsFound(owner, held);
      if (found / rows >= refutingShare) fits.push({ owner, found });
    }
    const [fit, rival] = fits;
    if (fit && !rival) owners.push({ table: context.configName(fit.owner), value });
    const result =
      fit && !rival
        ? `${fit.found} of ${rows} ids are found in ${fit.owner.table.name}`
        : `no one table is found for its ${rows === 1 ? "id" : `${rows} ids`}`;
    notes.push(`for ${JSON.stringify(value)}, ${result}`);
  }
  const evidence = `${inSample(all)}: ${notes.join("; ")}.`;
  if (owners.length === 0) {
    const placeholders = values.map((held) => ({ table: "TABLE", value: configValue(type, held) }));
    return { outcome: "open", evidence, revised: suggestion(pair, placeholders, context, true) };
  }
  const held = new Set(values.map((value) => configValue(type, value)));
  const unused = listedOwners(pair, nouns, context).filter(({ value = "" }) => !held.has(value));
  return {
    outcome: "confirmed",
    evidence,
    revised: suggestion(pair, [...owners, ...unused], context, false),
  };
}

/** Without rows, only a column that lists its values tells who the owners are. */
function listedOwners(pair: TypeAndId, nouns: Nouns, context: AdviceContext): PolymorphicOwnerConfig[] {
  return (context.valuesOf(pair.type) ?? []).flatMap((value) => {
    const [owner, rival] = namedBy(value, pair, nouns);
    return owner && !rival ? { table: context.configName(owner), value } : [];
  });
}

export function suggestPolymorphic(context: AdviceContext): Finding[] {
  const pairs = context.entities
    .flatMap(typeAndIdPairs)
    .filter(({ entity, id }) => !context.explained(entity).has(id.column.name));
  if (pairs.length === 0) return [];
  const nouns = nounsOf(context);
  return pairs.map((pair) => {
    const listed = listedOwners(pair, nouns, context);
    const incomplete = listed.length === 0;
    const listsNoTable = incomplete && context.valuesOf(pair.type) !== undefined;
    const doubtful = listsNoTable || (listed.length < 2 && describesOneThing(pair, nouns, context));
    return {
      ...suggestion(pair, incomplete ? [{ table: "TABLE", value: "VALUE" }] : listed, context, incomplete),
      ...(doubtful && { doubtful }),
      test: (count) => testOwners(count, pair, nouns, context),
    };
  });
}

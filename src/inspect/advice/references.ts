import type { Column } from "../../catalog/column.js";
import type { CountRows } from "../../catalog/row-sample.js";
import { tableId } from "../../catalog/table-id.js";
import type { Entity } from "../../model/entity.js";
import { compact, compactNoun, isEndOf, isKeyWord, sliceWords } from "../../normalize/names/key-words.js";
import { ambiguity, targetGuesser } from "../../normalize/relations/guess-targets.js";
import type { KeyedTable, Target } from "../../normalize/relations/target-index.js";
import { isView } from "../../normalize/tables/mapped-table.js";
import { uniqueKeys } from "../../normalize/tables/unique-keys.js";
import { typeFamily } from "../../normalize/types/type-family.js";
import { splitWords } from "../../words/case.js";
import type { Advice } from "../inspection.js";
import { keyProperties, type AdviceContext } from "./advice-context.js";
import { confirmingShare, noRows, refutingShare, type Finding, type Verdict } from "./finding.js";
import { sampleKey, type KeySample } from "./sample-keys.js";

interface Candidate extends KeyedTable {
  readonly entity?: Entity;
}

type Targets = readonly Target<Candidate>[];
type Guess = (from: Candidate, column: Column) => Targets;

/** Tables that are not selected take part, so that a column which names one is not given to another. */
function candidatesOf({ catalog, targets }: AdviceContext): Candidate[] {
  const byId = new Map(targets.map((entity) => [entity.tableId, entity]));
  return catalog.tables.map((table) => {
    const id = tableId(catalog, table);
    const entity = byId.get(id);
    const key = entity
      ? keyProperties(entity).map(({ column }) => column.name)
      : (table.primaryKey?.columns ?? []);
    return { id, table, key, uniqueKeys: uniqueKeys(table, catalog.engine), entity };
  });
}

const personRoles = /^(author|creator|owner|editor|assignee|reporter|reviewer|approver|uploader|updater)$/;
/** What one row does to another, and no person does. */
const verbsOfRows =
  /^(superseded|replaced|preceded|followed|succeeded|caused|blocked|duplicated|sorted|ordered|grouped|multiplied|divided)$/;

/** The word for a person in `changed_by`, `author_id` or, in `wp_posts`, `post_author`. */
function personRole(from: Candidate, column: Column): string | undefined {
  const words = splitWords(column.name).map((word) => word.toLowerCase());
  if (isKeyWord(words.at(-1) ?? "")) words.pop();
  const [role = "", before = ""] = [...words].reverse();
  if (from.table.columns.some(({ name }) => compact(name) === `${words.join("")}type`)) return undefined;
  if (role === "by") return before.endsWith("ed") && !verbsOfRows.test(before) ? "user" : undefined;
  const isOwn = compactNoun(from.table.name).endsWith(words.slice(0, -1).join(""));
  return isOwn && personRoles.test(role) ? role : undefined;
}

/** Guesses that are good enough to suggest but not for `infer`, since the column does not say that it is a key. */
function looseTargets(guess: Guess, from: Candidate, column: Column): Targets {
  if (!/^(integer|uuid|uniqueidentifier)$/.test(typeFamily(column.type))) return [];
  if (from.key.length === 1 && from.key[0] === column.name) return [];
  const asKeyTo = (noun: string): Targets => guess(from, { ...column, name: `its_${noun}_id` });
  const role = personRole(from, column);
  if (role !== undefined) return [role, "user"].map(asKeyTo).find(({ length }) => length > 0) ?? [];
  // One word, such as `order` or `position`, is too often a plain number.
  if (splitWords(column.name).length < 2 || isKeyWord(splitWords(column.name).at(-1) ?? "")) return [];
  return asKeyTo(column.name).filter(
    ({ table }) => table !== from && compactNoun(table.table.name) === compact(column.name),
  );
}

/** Fewer values than this are often all different by chance. */
const fewestForOneToOne = 100;

function findingFor(context: AdviceContext, from: Candidate, column: Column, targets: Targets): Finding[] {
  function suggestion(target: Target<Candidate>, sample?: KeySample): Advice {
    const isKey = target.table.key.length === 1 && target.table.key[0] === target.column.name;
    // A key already says that the column is unique, or that it is meant to repeat.
    const isInKey = [{ columns: from.key }, ...from.uniqueKeys].some(({ columns }) =>
      columns.includes(column.name),
    );
    const isOneToOne = sample?.isUnique && sample.values >= fewestForOneToOne && !isInKey;
    const reference = {
      table: context.configName({ table: from.table, tableId: from.id }),
      columns: [column.name],
      target: context.configName({ table: target.table.table, tableId: target.table.id }),
      ...(!isKey && { targetColumns: [target.column.name] }),
      ...(isOneToOne && { kind: "one-to-one" as const }),
    };
    return {
      code: "undeclared-reference",
      object: `${from.id}.${column.name}`,
      message: `It looks like a foreign key to ${target.table.id}, but has none.`,
      config: { relations: { references: [reference] } },
    };
  }

  async function test(count: CountRows): Promise<Verdict> {
    const samples: (KeySample & { target: Target<Candidate> })[] = [];
    for (const target of targets) {
      const sample = await sampleKey(count, [from.table, column], [target.table.table, target.column]);
      samples.push({ ...sample, target });
    }
    if (samples.every(({ values }) => values === 0)) return noRows;
    const evidence = samples.map((sample) => sample.evidence).join(" ");
    const [fit, rival] = samples.filter(({ share }) => share >= confirmingShare);
    if (fit && !rival) return { outcome: "confirmed", evidence, revised: suggestion(fit.target, fit) };
    return { outcome: samples.some(({ share }) => share >= refutingShare) ? "open" : "refuted", evidence };
  }

  const [target, rival] = targets;
  const areSelected = targets.every(({ table }) => table.entity);
  if (rival) return [{ ...ambiguity(from, column, targets), doubtful: true, ...(areSelected && { test }) }];
  return target && areSelected ? [{ ...suggestion(target), test }] : [];
}

function guesses(context: AdviceContext, guess: Guess, candidates: readonly Candidate[]): Finding[] {
  return candidates.flatMap((from) => {
    const { entity } = from;
    if (!entity || entity.external) return [];
    const open = entity.properties.filter(({ column }) => !context.explained(entity).has(column.name));
    return open.flatMap(({ column }) => findingFor(context, from, column, guess(from, column)));
  });
}

export function suggestReferences(context: AdviceContext): Finding[] {
  const candidates = candidatesOf(context);
  const byName = targetGuesser(candidates, context.stripped, true);
  const guess: Guess = (from, column) => {
    const named = byName(from, column);
    return named.length > 0 ? named : looseTargets(byName, from, column);
  };
  return guesses(context, guess, candidates);
}

/** The columns that `relations.infer` would make foreign keys. */
export function inferableColumns(context: AdviceContext, widely: boolean): string[] {
  const candidates = candidatesOf(context);
  return guesses(context, targetGuesser(candidates, context.stripped, widely), candidates).flatMap(
    ({ object, config }) => (config ? object : []),
  );
}

/**
 * Whether the column names the target and nothing else. With a word before that, as in `provider_account_id`, or
 * in the table of that name, as in `account.account_id`, it is as often another system's id.
 */
function isSure(from: Candidate, column: Column, target: Target<Candidate>): boolean {
  const { table } = target.table;
  const isText = typeFamily(column.type) === "text";
  if (isView(from.table) || isView(table) || (isText && column.type.raw !== target.column.type.raw))
    return false;
  if (target.table === from) return splitWords(column.name).some((word) => /^parent$/i.test(word));
  return (
    compact(column.name) === compact(target.column.name) ||
    isEndOf(sliceWords(column.name, 0, -1), table.name)
  );
}

/** The undeclared foreign keys that are safe to put in a config, or to cite, without a look at the rows. */
export function sureReferences(context: AdviceContext): Finding[] {
  const candidates = candidatesOf(context);
  const byName = targetGuesser(candidates, context.stripped, true);
  const guess: Guess = (from, column) => {
    const [target, rival] = byName(from, column);
    return target && !rival && isSure(from, column, target) ? [target] : [];
  };
  return guesses(context, guess, candidates);
}

import type { Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import { singular } from "../../words/inflect.js";
import { isKeyWord } from "../names/key-words.js";
import { isView } from "../tables/mapped-table.js";
import { areComparable, typeFamily } from "../types/type-family.js";
import { indexTargets, isGeneral, type KeyedTable, type Target, type TargetIndex } from "./target-index.js";

type Targets<T> = readonly Target<T>[];

interface Question<T> {
  readonly index: TargetIndex<T>;
  readonly from: T;
  readonly column: Column;
  readonly words: readonly string[];
}

const mostCandidates = 50;

/**
 * The targets of a matching type. Of a crowd, as where each tenant has a schema, only those in the column's
 * schema are looked at; a crowd that remains is ambiguous whatever its types.
 */
function fitting<T extends KeyedTable>(
  { index, from, column }: Question<T>,
  targets: Targets<T> = [],
): Targets<T> {
  const near =
    targets.length > mostCandidates ? (index.bySchema(targets).get(from.table.schema) ?? targets) : targets;
  if (near.length > mostCandidates) return near.slice(0, mostCandidates);
  return near.filter((target) => areComparable(column.type, target.column.type));
}

/**
 * A table whose name merely ends right is no candidate if it has such a column itself, as the link table
 * `team_users` has `user_id`, or if it points back, as a table of details does.
 */
function plausible<T extends KeyedTable>(
  question: Question<T>,
  name: string,
  targets?: Targets<T>,
): Targets<T> {
  const { index, from } = question;
  const backwards = `${index.nounsOf(from).join("")}id`;
  return fitting(question, targets).filter(({ table, column }) => {
    const isItsKey = index.wordsOf(column.name).join("") === name;
    return (
      table !== from && (isItsKey || !index.hasColumn(table, name)) && !index.hasColumn(table, backwards)
    );
  });
}

/** Tables that begin as this one does: in `shop_orders`, `customer_id` may mean `shop_customers`. */
function relatives<T extends KeyedTable>(question: Question<T>, name: string): Targets<T> {
  const { index, from } = question;
  const nouns = index.nounsOf(from);
  for (let length = nouns.length; length > 0; length--) {
    const found = plausible(question, name, index.byFamily.get(`${nouns.slice(0, length).join("")} ${name}`));
    if (found.length > 0) return found;
  }
  return [];
}

/** Where `events` has `event_id`, the key `event_id` of `state_events` is borrowed from it. */
function withRelatives<T extends KeyedTable>(
  question: Question<T>,
  name: string,
  named: Targets<T>,
): Targets<T> {
  const { index } = question;
  const hasName = ({ column }: Target<T>): boolean => index.wordsOf(column.name).join("") === name;
  const isLent =
    index.widely && named.some((target) => hasName(target) && !target.table.key.includes(target.column.name));
  return [...named, ...relatives(question, name).filter((target) => !(isLent && hasName(target)))];
}

function byTableName<T extends KeyedTable>(question: Question<T>, name: string): Targets<T> {
  const named = fitting(question, question.index.byName.get(name));
  return named.length === 0 ? [] : withRelatives(question, name, named);
}

function byAnyName<T extends KeyedTable>(question: Question<T>, name: string): Targets<T> {
  const { index } = question;
  const found = withRelatives(question, name, fitting(question, index.byName.get(name)));
  return found.length > 0 ? found : fitting(question, index.byKey.get(name));
}

/** `post_parent` or `parent_post` in `wp_posts`, and `cat_parent_id` beside the key `cat_id`. */
function namesOwnParent<T extends KeyedTable>({ index, from, words }: Question<T>): boolean {
  const rest = words.filter((word, position) => !(position === words.length - 1 && isKeyWord(word)));
  const others = rest[0] === "parent" ? rest.slice(1) : rest.at(-1) === "parent" ? rest.slice(0, -1) : [];
  if (others.length === 0) return false;
  const keyLead = index.wordsOf(from.key[0] ?? "").slice(0, -1);
  return [index.nounsOf(from).slice(-others.length), keyLead].some((own) => own.join() === others.join());
}

function asParent<T extends KeyedTable>(question: Question<T>): Targets<T> {
  const { index, from, words } = question;
  if (words.length !== 2 || words[0] !== "parent" || !isKeyWord(words[1] ?? "")) return [];
  const namesakes = index.byName.get(`${index.nounsOf(from).join("")}id`);
  return fitting(question, namesakes).filter(({ table }) => table === from);
}

/** A text may as well hold the parent's name or path, so it must be of the key's own type. */
function asOwnParent<T extends KeyedTable>(question: Question<T>): Targets<T> {
  const { index, from, column } = question;
  if (!index.widely || from.key.length !== 1 || !namesOwnParent(question)) return [];
  const key = from.table.columns.find(({ name }) => name === from.key[0]);
  if (!key || (typeFamily(key.type) === "text" && key.type.raw !== column.type.raw)) return [];
  return fitting(question, [{ table: from, column: key }]);
}

/** `billing_address_id`. The longest name wins, but `epic_board_id` may as well mean `team_epic_boards`. */
function afterRole<T extends KeyedTable>(question: Question<T>): Targets<T> {
  const { index, words } = question;
  for (let start = 1; start < words.length - 1; start++) {
    const found = byAnyName(question, words.slice(start).join(""));
    const longer = words.slice(start - 1).join("");
    if (found.length > 0) return [...found, ...plausible(question, longer, index.byEnding.get(longer))];
  }
  return [];
}

function candidates<T extends KeyedTable>(question: Question<T>): Targets<T> {
  const { index, from, column, words } = question;
  const name = words.join("");
  if (isGeneral(name) || column.generated || singular(column.name) !== column.name) return [];
  // With `owner_type` beside it, `owner_id` points at several tables.
  if (words.length > 1 && index.hasColumn(from, `${words.slice(0, -1).join("")}type`)) {
    // But `post_type` says nothing of `post_parent`.
    return words.at(-1) === "parent" && !index.hasColumn(from, `${name}type`) ? asOwnParent(question) : [];
  }
  if (from.key.length === 1 && from.key[0] === column.name) {
    return column.identity || column.default ? [] : byTableName(question, name);
  }
  const named = byAnyName(question, name);
  if (named.length > 0) return named;
  const found = [...asParent(question), ...afterRole(question)];
  return found.length > 0 ? found : asOwnParent(question);
}

/** The rows that `deleted_users` or `user_deleted_events` names are gone. */
function recordsRemoval<T extends KeyedTable>(index: TargetIndex<T>, from: T, target: T): boolean {
  const nouns = index.nounsOf(from);
  const position = nouns.findIndex((word) => /^(deleted|removed|purged)$/.test(word));
  const noun = index.nounsOf(target).at(-1);
  return position >= 0 && from !== target && (nouns[position - 1] === noun || nouns.at(-1) === noun);
}

/** With a table `users` about, the key `user_id` of `erased_users` is borrowed, even if `users` has none. */
function borrowsKey<T extends KeyedTable>(index: TargetIndex<T>, { table, column }: Target<T>): boolean {
  const noun = index.wordsOf(column.name).slice(0, -1).join("");
  return index.hasTable(noun) && index.nounsOf(table).join("") !== noun;
}

function preferring<T extends KeyedTable>(
  targets: Targets<T>,
  isBetter: (table: Table) => boolean,
): Targets<T> {
  const better = targets.filter((target) => isBetter(target.table.table));
  return better.length > 0 ? better : targets;
}

/**
 * Guesses, from names and types, what a column points at: no table, one, or several between which nothing
 * decides. `widely` adds keys to a unique column and a parent behind a prefix. docs/rules.md lists the rules.
 */
export function targetGuesser<T extends KeyedTable>(
  tables: readonly T[],
  stripped: (name: string) => string,
  widely: boolean,
): (from: T, column: Column) => Targets<T> {
  const index = indexTargets(tables, stripped, widely);
  return (from, column) => {
    const found = [...new Set(candidates({ index, from, column, words: index.wordsOf(column.name) }))];
    const best = preferring(
      preferring(found, (table) => !isView(table)),
      ({ schema }) => schema === from.table.schema,
    );
    if (best.some((target) => target.table === from && target.column === column)) return [];
    if (best.some(({ isCommonplace }) => isCommonplace)) return [];
    if (best.length > 1 && best.every((target) => borrowsKey(index, target))) return [];
    return widely && best.some(({ table }) => recordsRemoval(index, from, table)) ? [] : best;
  };
}

const listedTargets = 5;

export function ambiguity(from: KeyedTable, column: Column, targets: Targets<KeyedTable>): Warning {
  const ids = targets
    .map(({ table, column }) => (table.key.includes(column.name) ? table.id : `${table.id}.${column.name}`))
    .sort();
  const listed = [...ids.slice(0, listedTargets), ...(ids.length > listedTargets ? ["others"] : [])];
  const message = `It could point at ${listed.join(" or ")}, so no key is inferred. Name the right one under relations.references.`;
  return warning("ambiguous-reference", `${from.id}.${column.name}`, message);
}

import { groupBy } from "../../collections/maps.js";
import { sortedBy } from "../../collections/order.js";
import type { ColumnRole, Entity, Property } from "../../model/entity.js";
import { compact } from "../../normalize/names/key-words.js";
import type { ColumnSettings } from "../../normalize/options.js";
import { roleObstacle } from "../../normalize/settings/column-traits.js";
import { typeFamily } from "../../normalize/types/type-family.js";
import { snakeCase } from "../../words/case.js";
import type { AdviceContext } from "./advice-context.js";

export type Suggested = ColumnRole | "hidden";

/** Entries for the config's `columns` that have one reason. */
export interface ColumnSuggestion {
  readonly setting: Suggested;
  readonly reason: string;
  /** In the order in which they must stand. */
  readonly entries: readonly (readonly [key: string, settings: ColumnSettings])[];
}

const reasons: Readonly<Record<Suggested, string>> = {
  created: "Named like the time of creation. An insert fills it.",
  updated: "Named like the time of the last change. Each insert and update sets it.",
  deleted: "Named like the time of a soft delete. Queries leave out the rows that have one.",
  version:
    "Named like a counter for optimistic locking. Each update raises it, so it must mean nothing else.",
  computed: "A search vector in a table with a trigger. It is read, and never written.",
  hidden: "Named like a secret. It is neither loaded nor serialised unless a query asks for it.",
};

function timeNames(verbs: string, nouns: string): RegExp {
  const when = "(at|on|date|time|datetime|timestamp)";
  return new RegExp(`^(((date|datetime|time|when)(${verbs}))|(${verbs})${when}?|(${nouns})${when})(utc)?$`);
}

const roleNames: readonly (readonly [ColumnRole, RegExp])[] = [
  ["created", timeNames("created|inserted", "create|creation|insert")],
  ["updated", timeNames("(last)?(updated|modified|changed)|lastupdate(?!at)", "update|modify|modification")],
  // `delete_at` and `deletion_date` are as often a time to come.
  ["deleted", /^((date)?(deleted|discarded)(at|on|date|time)?|deletetime)(utc)?$/],
  ["version", /^((lock|row|entity|optlock|optimisticlock)?version|optlock)$/],
];

const secretNames = new RegExp(
  `(^|_)(${[
    "(password|passwd|pwd|passphrase|secret|token)_?(hash|hashed|digest|salt|encrypted)",
    "password|passwd|pwd|passphrase|user_pass|secret|salt",
    "(api|private|secret|activation)_?key",
    "(access|refresh|id|session|auth|authentication|api|bearer|oauth)_?token",
    "(reset|password|recovery|verification|verify|confirmation|unlock|remember|invite|invitation)_?token",
    "(backup|recovery)_codes",
  ].join("|")})$`,
);

/**
 * A bare `version` as often numbers the editions of a document. Those are in an index, have no default, or are in
 * a schema that has another name for its counters.
 */
function isLockCounter({ table }: Entity, { column }: Property, hasLockVersions: boolean): boolean {
  if (compact(column.name) !== "version") return true;
  if (hasLockVersions) return false;
  const isIndexed = table.indexes.some(({ parts }) => parts.some((part) => part.column === column.name));
  return (
    !isIndexed &&
    !column.nullable &&
    column.default?.kind === "literal" &&
    /^[01]$/.test(column.default.value)
  );
}

function likelyRole(entity: Entity, property: Property, hasLockVersions: boolean): ColumnRole | undefined {
  const { column } = property;
  if (column.type.name === "tsvector")
    return entity.table.hasInsertTrigger && entity.table.hasUpdateTrigger && !column.generated
      ? "computed"
      : undefined;
  const [role] = roleNames.find(([, names]) => names.test(compact(column.name))) ?? [];
  if (!role || roleObstacle(role, column)) return undefined;
  if (role === "deleted" && column.default && column.default.kind !== "null") return undefined;
  return role === "version" && !isLockCounter(entity, property, hasLockVersions) ? undefined : role;
}

function isSecret({ table }: Entity, { column, enum: enumName }: Property): boolean {
  const name = snakeCase(column.name);
  if (enumName !== undefined || !/^text|binary|blob|bytea/.test(typeFamily(column.type))) return false;
  // A bare `token` may as well be a word of a text, or a currency.
  return name === "token" ? /token|session|auth|invit|reset|user/i.test(table.name) : secretNames.test(name);
}

/** What is suggested for each property. Of two that look like one role, neither is given it. */
function suggestedIn(entity: Entity, hasLockVersions: boolean): Map<Property, Suggested | undefined> {
  const settingOf = (property: Property): Suggested | undefined => {
    if (property.primary || property.joined) return undefined;
    if (isSecret(entity, property)) return "hidden";
    return entity.readOnly || entity.external ? undefined : likelyRole(entity, property, hasLockVersions);
  };
  return new Map(
    [...groupBy(entity.properties, settingOf)].flatMap(([setting, properties]) => {
      const isClear = properties.length === 1 || setting === "hidden" || setting === "computed";
      return properties.map((property) => [property, isClear ? setting : undefined] as const);
    }),
  );
}

interface Place {
  readonly entity: Entity;
  /** The table, by a name that means no other. */
  readonly table: string;
  readonly column: string;
  readonly setting: Suggested | undefined;
}

/** For the columns of one name: a glob and its exceptions if that is shorter, else an entry for each. */
function entriesFor(
  setting: Suggested,
  column: string,
  namesakes: readonly Place[],
): ColumnSuggestion["entries"] {
  const [on, off]: [ColumnSettings, ColumnSettings] =
    setting === "hidden" ? [{ hidden: true }, { hidden: false }] : [{ role: setting }, { role: false }];
  const each = (places: readonly Place[], settings: ColumnSettings): ColumnSuggestion["entries"] =>
    places.map(({ table }) => [`${table}.${column}`, settings]);
  const wanted = namesakes.filter((place) => place.setting === setting);
  // A glob gives no role to a read-only entity in any case.
  const others = namesakes.filter(
    (place) => place.setting !== setting && (setting === "hidden" || !place.entity.readOnly),
  );
  const isShorter = /^\w+$/.test(column) && 1 + others.length < wanted.length;
  return isShorter ? [[`*.${column}`, on], ...each(others, off)] : each(wanted, on);
}

/** The roles and hidden columns that names and types suggest. */
export function suggestColumnSettings({ catalog, targets }: AdviceContext): ColumnSuggestion[] {
  const tablesByName = groupBy(catalog.tables, ({ name }) => name);
  const hasLockVersions = catalog.tables.some(({ columns }) =>
    columns.some(({ name }) => compact(name) === "lockversion"),
  );
  const places = targets.flatMap((entity) => {
    const { schema, name } = entity.table;
    const table = tablesByName.get(name)?.length === 1 ? name : `${schema}.${name}`;
    return [...suggestedIn(entity, hasLockVersions)].map(([{ column }, setting]) => ({
      entity,
      table,
      column: column.name,
      setting,
    }));
  });
  const byColumn = [...groupBy(places, ({ column }) => column)];
  return (Object.keys(reasons) as Suggested[]).flatMap((setting) => {
    const entries = byColumn.flatMap(([column, namesakes]) => entriesFor(setting, column, namesakes));
    // The globs come first, so that their exceptions win.
    const sorted = sortedBy(entries, ([key]) => (key.startsWith("*.") ? "0" : "1") + key);
    return entries.length === 0 ? [] : { setting, reason: reasons[setting], entries: sorted };
  });
}

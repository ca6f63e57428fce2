import type { Catalog } from "../catalog/catalog.js";
import { tableId } from "../catalog/table-id.js";
import type { Table } from "../catalog/table.js";
import { groupBy } from "../collections/maps.js";
import { memoize } from "../collections/memoize.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import type { Model } from "../model/model.js";
import type { Conflict } from "../sync/sync-plan.js";
import { mappedColumn } from "./code-file.js";
import type { MemberRenames } from "./editor-renames.js";
import { editsAtStake, type EditAtStake } from "./edits-at-stake.js";
import type { FolderCode } from "./folder-code.js";
import { foreignKeyEnd, type NamedObject, type NamedObjects, type SchemaRenames } from "./named-objects.js";
import { constraintHash, identifiesTable, tableConstraints, type Constraint } from "./table-facts.js";

// A rename is what the config or the user's own mapping states, or what a constraint that stayed proves.
// A likeness only picks the rename to ask about.

/** The config's `renames`. */
export interface StatedRenames {
  readonly tables?: Readonly<Record<string, string>>;
  readonly columns?: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

export interface Evidence {
  readonly code: FolderCode;
  readonly catalog: Catalog;
  readonly model: Model;
  /** The names of the last run, and those that the catalog gives today. */
  readonly before: NamedObjects;
  readonly after: NamedObjects;
  /** What was gone in the last run, and so is no new name for something else. */
  readonly absent: readonly NamedObject[];
  readonly stated: StatedRenames;
  readonly renamesIn: (className: string) => MemberRenames;
}

interface Inquiry extends Evidence {
  readonly tables: ReadonlyMap<string, Table>;
  readonly constraintsOf: (table: Table) => readonly Constraint[];
  readonly atStake: (renames: SchemaRenames) => EditAtStake | undefined;
}

/** New names by old ones, and a conflict for each rename that is in doubt and matters. */
interface Found {
  readonly renamed: Map<string, string>;
  readonly conflicts: Conflict[];
}

const isCalled = (id: string, name: string): boolean => {
  const plain = id.replaceAll('"', "");
  return id === name || plain === name || plain.endsWith(`.${name}`) || name.endsWith(`.${plain}`);
};

function ask({ path, subject }: EditAtStake, doubt: string, statement: StatedRenames): Conflict {
  const renames = JSON.stringify(statement, undefined, 1).replace(/\n */g, " ");
  const reason = [
    `You edited or use ${subject}. ${doubt}`,
    `If it was renamed, put this in the config, and your code follows: \`renames: ${renames}\``,
    "If it was not, run with --force, which takes it as a drop and an add and moves none of your code.",
  ];
  return { path, reason: reason.join("\n  ") };
}

/** The hashes of the constraints that a table had in the last run. */
function recordedConstraints({ code, before }: Evidence, id: string): Set<string> {
  const paths = before.classesOf(id).flatMap(({ name }) => code.paths.get(name) ?? []);
  return new Set(paths.flatMap((path) => code.records.get(path)?.constraints?.split(" ") ?? []));
}

/** The columns of each table, or for a link table its foreign keys. */
function shapesOf({ all }: NamedObjects): Map<string, string[]> {
  const parts = all.filter(({ kind, key }) => kind === "column" || key.endsWith(" link"));
  const groups = [...groupBy(parts, ({ group }) => group)];
  return new Map(
    groups.map(([id, own]) => [id, own.flatMap(({ key, kind }) => (kind === own[0]?.kind ? key : []))]),
  );
}

/** The foreign keys of other tables that point at a table, without its name. */
function keysTo({ all }: NamedObjects, id: string): string[] {
  return all.flatMap(({ group, key }) => {
    const side = key.includes(id) ? foreignKeyEnd(key) : undefined;
    return side?.target === id ? JSON.stringify([group, side.columns]) : [];
  });
}

/** An index may get the name of a dropped one, so it counts only between tables that are alike. */
function isSameTable(inquiry: Inquiry, from: string, to: string, areAlike: boolean): boolean {
  const { code, before, catalog, tables, constraintsOf } = inquiry;
  const table = tables.get(to);
  if (!table) return false;
  const recorded = recordedConstraints(inquiry, from);
  const hasStayed = (one: Constraint): boolean =>
    !one.hasDefaultName &&
    (areAlike || one.kind !== "index") &&
    identifiesTable(one, catalog.engine) &&
    recorded.has(constraintHash(one, table));
  // An earlier release recorded no constraints, but PostgreSQL names a key after the table that it was made for.
  const keyStem = /^(.+)_pkey$/.exec(table.primaryKey?.name ?? "")?.[1];
  if (recorded.size === 0 && keyStem !== undefined && keyStem !== table.name && isCalled(from, keyStem))
    return true;
  const isMapped = ({ name }: NamedObject): boolean => {
    const { base, user } = code.entity(name);
    return user.mapping?.table?.text === table.name && base.mapping?.table?.text !== table.name;
  };
  return constraintsOf(table).some(hasStayed) || before.classesOf(from).some(isMapped);
}

function findTableRenames(inquiry: Inquiry): Found {
  const { tables, before, after, stated, atStake } = inquiry;
  const [old, current] = [shapesOf(before), shapesOf(after)];
  const gone = new Set([...old.keys()].filter((id) => !tables.has(id)));
  const added = new Set([...current.keys()].filter((id) => !old.has(id)));
  const renamed = new Map<string, string>();
  function pair(from: string, to: string): void {
    renamed.set(from, to);
    gone.delete(from);
    added.delete(to);
  }

  for (const [oldName, newName] of Object.entries(stated.tables ?? {})) {
    const from = [...gone].find((id) => isCalled(id, oldName));
    const to = [...added].find((id) => isCalled(id, newName));
    if (from !== undefined && to !== undefined) pair(from, to);
    if (from === undefined || [...tables.keys()].some((id) => isCalled(id, newName))) continue;
    throw new TablewrightError(
      `The config renames the table ${oldName} to ${newName}, and there is no such table.`,
      {
        hint: "Mend the entry in renames.tables.",
      },
    );
  }

  const keysBefore = memoize((id: string) => keysTo(before, id));
  const keysAfter = memoize((id: string) => keysTo(after, id));
  function candidatesFor(from: string): string[] {
    const columns = old.get(from) ?? [];
    const share = (to: string): number =>
      columns.filter((key) => current.get(to)?.includes(key)).length /
      Math.max(columns.length, current.get(to)?.length ?? 0);
    // A table whose class gets the same name would get the user's file with it.
    const takesClass = (to: string): boolean =>
      before.classesOf(from).some(({ name }) => after.classNamed(name)?.table === to);
    return [...added]
      .filter(
        (to) =>
          share(to) > 0.5 || takesClass(to) || keysBefore(from).some((key) => keysAfter(to).includes(key)),
      )
      .sort((a, b) => share(b) - share(a));
  }
  for (const from of [...gone]) {
    const alike = candidatesFor(from);
    const [to, rival] = [...added].filter((id) => isSameTable(inquiry, from, id, alike.includes(id)));
    if (to !== undefined && rival === undefined) pair(from, to);
  }
  const asked = new Set<string>();
  const conflicts = [...gone].flatMap((from) => {
    const candidates = candidatesFor(from);
    const to = candidates.find((id) => !asked.has(id)) ?? candidates[0];
    const edit = to !== undefined && atStake({ tables: new Map([[from, to]]), columns: new Map() });
    if (!edit) return [];
    asked.add(to);
    return ask(edit, `The table ${from} is gone, and ${to} is new.`, { tables: { [from]: to } });
  });
  return { renamed, conflicts };
}

/** The column that the user's own code now maps with a member. */
function columnInCode(
  { code, before, renamesIn }: Evidence,
  object: NamedObject,
  table: Table,
): string | undefined {
  const members = before.classesOf(object.table).flatMap(({ name }) => {
    const ownName = renamesIn(name).inMapping.get(object.name) ?? object.name;
    return code.entity(name).user.mapping?.members.find((member) => member.name.text === ownName) ?? [];
  });
  return (
    members[0] &&
    mappedColumn(
      members[0],
      table.columns.map(({ name }) => name),
    )
  );
}

/** `id` is that of the last run, and `idNow` that of today. */
function findColumnRenames(inquiry: Inquiry, id: string, idNow: string, table: Table): Found {
  const { before, after, stated, constraintsOf, atStake } = inquiry;
  const columns = table.columns.map(({ name }) => name);
  const old = before.membersOf(id).filter(({ kind }) => kind === "column");
  const gone = new Map(old.map((object) => [object.key.slice(1), object]));
  for (const column of columns) gone.delete(column);
  const renamed = new Map<string, string>();
  if (gone.size === 0) return { renamed, conflicts: [] };
  const added = new Set(
    columns.filter(
      (name) => !before.find({ group: id, key: `.${name}` }) && after.find({ group: idNow, key: `.${name}` }),
    ),
  );
  function pair(from: string, to: string | undefined): void {
    if (to === undefined || !added.delete(to)) return;
    renamed.set(from, to);
    gone.delete(from);
  }

  for (const [name, pairs] of Object.entries(stated.columns ?? {})) {
    if (!isCalled(id, name) && !isCalled(idNow, name)) continue;
    for (const [from, to] of Object.entries(pairs).filter(([column]) => gone.has(column))) {
      pair(from, to);
      if (columns.includes(to)) continue;
      throw new TablewrightError(
        `The config renames the column ${name}.${from} to ${to}, and there is no such column.`,
        {
          hint: "Mend the entry in renames.columns.",
        },
      );
    }
  }
  if (added.size === 0) return { renamed, conflicts: [] };

  const recorded = recordedConstraints(inquiry, id);
  const isProved = (from: string, to: string): boolean =>
    constraintsOf(table).some(
      (one) =>
        !one.hasDefaultName &&
        one.columns.includes(to) &&
        recorded.has(constraintHash(one, table, new Map([[to, from]]))),
    );
  for (const [from, object] of [...gone])
    pair(from, columnInCode(inquiry, object, table) ?? [...added].find((to) => isProved(from, to)));

  for (const { group, key, kind } of inquiry.absent)
    if (kind === "column" && group === id) added.delete(key.slice(1));
  // In the order of the class, so that the first column that is gone meets the first that is new.
  const declared = before
    .classesOf(id)
    .flatMap(({ name }) => inquiry.code.entity(name).base.declaration?.members ?? []);
  const placeOf = ({ name }: NamedObject): number =>
    declared.findIndex((member) => member.name.text === name);
  const conflicts = [...gone]
    .sort(([, a], [, b]) => placeOf(a) - placeOf(b))
    .flatMap(([from], index) => {
      const to = [...added][Math.min(index, added.size - 1)];
      const edit =
        to !== undefined && atStake({ tables: new Map(), columns: new Map([[id, new Map([[from, to]])]]) });
      const doubt = `The column ${idNow}.${from} is gone, and ${to} is new.`;
      return edit ? ask(edit, doubt, { columns: { [idNow]: { [from]: to } } }) : [];
    });
  return { renamed, conflicts };
}

/** The tables and columns that were renamed since the last run, and a conflict where that is in doubt and matters. */
export function findSchemaRenames(evidence: Evidence): SchemaRenames & { readonly conflicts: Conflict[] } {
  const { code, catalog, model, before, renamesIn } = evidence;
  const inquiry: Inquiry = {
    ...evidence,
    tables: new Map(catalog.tables.map((table) => [tableId(catalog, table), table])),
    constraintsOf: tableConstraints(model),
    atStake: editsAtStake(code, before, renamesIn),
  };
  const { renamed: tables, conflicts } = findTableRenames(inquiry);
  const formerIds = new Map([...tables].map(([from, to]) => [to, from]));
  const columns = new Map<string, Map<string, string>>();
  for (const [idNow, table] of new Map(model.entities.map((entity) => [entity.tableId, entity.table]))) {
    const id = formerIds.get(idNow) ?? idNow;
    const found = findColumnRenames(inquiry, id, idNow, table);
    conflicts.push(...found.conflicts);
    if (found.renamed.size > 0) columns.set(id, found.renamed);
  }
  return { tables, columns, conflicts };
}

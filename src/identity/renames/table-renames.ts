import type { Table } from "../../catalog/table.js";
import { groupBy } from "../../collections/maps.js";
import { memoize } from "../../collections/memoize.js";
import { TablewrightError } from "../../diagnostics/tablewright-error.js";
import { foreignKeyEnd, type NamedObjects } from "../named-objects.js";
import { constraintHash, identifiesTable } from "../table-facts.js";
import { ask, isCalled, recordedConstraints, type Found, type Inquiry } from "./evidence.js";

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

/**
 * Tells whether a new table is certain to be the one that is gone. An index may get the name of a dropped one, so it
 * counts only between tables that are alike.
 */
function sameTableTest(inquiry: Inquiry): (from: string, to: string, areAlike: boolean) => boolean {
  const { code, before, catalog, tables, constraintsOf } = inquiry;
  const recordedOf = memoize((id: string) => recordedConstraints(inquiry, id));
  const proofsOf = memoize((table: Table) =>
    constraintsOf(table)
      .filter((one) => !one.hasDefaultName && identifiesTable(one, catalog.engine))
      .map((one) => ({ kind: one.kind, hash: constraintHash(one, table) })),
  );
  const namesInCode = new Map(
    code.touchedEntities().flatMap(({ name, base, user }) => {
      const table = user.mapping?.table?.text;
      return table === base.mapping?.table?.text ? [] : [[before.classNamed(name)?.table, table] as const];
    }),
  );
  return (from, to, areAlike) => {
    const [table, recorded] = [tables.get(to), recordedOf(from)];
    if (!table) return false;
    if (namesInCode.get(from) === table.name) return true;
    if (recorded.size > 0)
      return proofsOf(table).some(({ kind, hash }) => recorded.has(hash) && (areAlike || kind !== "index"));
    // An earlier release recorded no constraints, but PostgreSQL names a key after the table that it was made for.
    const keyStem = /^(.+)_pkey$/.exec(table.primaryKey?.name ?? "")?.[1];
    return keyStem !== undefined && keyStem !== table.name && isCalled(from, keyStem);
  };
}

export function findTableRenames(inquiry: Inquiry): Found {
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
    const columns = new Set(old.get(from));
    const share = memoize((to: string) => {
      const others = current.get(to) ?? [];
      return others.filter((key) => columns.has(key)).length / Math.max(columns.size, others.length);
    });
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
  const isSameTable = sameTableTest(inquiry);
  for (const from of [...gone]) {
    const alike = new Set(candidatesFor(from));
    const [to, rival] = [...added].filter((id) => isSameTable(from, id, alike.has(id)));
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

import type { Table } from "../../catalog/table.js";
import { TablewrightError } from "../../diagnostics/tablewright-error.js";
import { mappedColumn } from "../code-file.js";
import type { EditAtStake } from "../edits-at-stake.js";
import type { NamedObject } from "../named-objects.js";
import { constraintHash } from "../table-facts.js";
import { ask, isCalled, recordedConstraints, type Evidence, type Found, type Inquiry } from "./evidence.js";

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
export function findColumnRenames(inquiry: Inquiry, id: string, idNow: string, table: Table): Found {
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

  const stakeOf = (from: string, to: string): EditAtStake | undefined =>
    atStake({ tables: new Map(), columns: new Map([[id, new Map([[from, to]])]]) });
  const returned = new Set(
    inquiry.absent.flatMap(({ group, key, kind }) => (kind === "column" && group === id ? key.slice(1) : [])),
  );

  for (const [name, pairs] of Object.entries(stated.columns ?? {})) {
    if (!isCalled(id, name) && !isCalled(idNow, name)) continue;
    for (const [from, to] of Object.entries(pairs).filter(([column]) => gone.has(column))) {
      // After a visit to a branch from before the rename, the edits that count are those that wait for the new name.
      if (!returned.has(to) || stakeOf(from, to)) pair(from, to);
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

  for (const column of returned) added.delete(column);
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
      const edit = to !== undefined && stakeOf(from, to);
      const doubt = `The column ${idNow}.${from} is gone, and ${to} is new.`;
      return edit ? ask(edit, doubt, { columns: { [idNow]: { [from]: to } } }) : [];
    });
  return { renamed, conflicts };
}

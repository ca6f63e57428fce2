// Law 6, and law 4 for a navigation: linking and unlinking change the foreign key and nothing else.
import type { KeyNavigation } from "../../../src/model/navigation.js";
import { canBeNull } from "../../../src/catalog/column.js";
import type { Entity } from "../../../src/model/entity.js";
import type { Subject } from "../checks/subject.js";
import { changeOf, changesBySql, compareChanges, describeChanges, sideEffects } from "./compare.js";
import { cellOf, cellSql, type Line } from "./dump.js";
import { pairsOf, type Joined, type Mapped } from "./reads.js";
import { Changes, deleteLinksSql, pairUp, type Held } from "./changes.js";

interface Update {
  dependent: Entity;
  lines: Line[];
  /** SQL by column. */
  values: (readonly [string, string])[];
  padded?: string[];
}

const columnOf = ({ table }: Entity, name: string) => table.columns.find((column) => column.name === name)!;

async function compareUpdate(
  subject: Subject,
  kind: string,
  { conditions }: KeyNavigation,
  { dependent, lines, values, padded }: Update,
  work: () => Promise<unknown>,
) {
  const { sql, baseline } = subject;
  const { table } = dependent;
  const expected = await changesBySql(subject, baseline, [
    `UPDATE ${sql.table(table)} SET ${values.map(([name, value]) => `${sql.name(name)} = ${value}`)}
    WHERE ${lines.map((line) => subject.rowSql(dependent, line)).join(" OR ")}`,
  ]);
  if (!expected) return undefined;
  const { changes } = await subject.operate(kind, baseline, work);
  const assigned = values.map(([name]) => name);
  // The column that names an owner's type may go with the owner, or stay.
  const typeColumns = conditions.filter(({ on }) => on === "dependent").map(({ column }) => column);
  const filled = [...sideEffects(changeOf(expected, table), assigned), ...typeColumns];
  return compareChanges(subject, changes, expected, { table, assigned, filled, padded });
}

async function unlink(subject: Subject, { entity, navigation, target }: Mapped, row: Held, related: Line[]) {
  const { orm, baseline } = subject;
  const work = () => orm.unlink(row.position, navigation.name);
  if (navigation.kind === "many-to-many") {
    const expected = await changesBySql(subject, baseline, [
      deleteLinksSql(subject, entity, navigation, row.line),
    ]);
    return (
      expected && compareChanges(subject, (await subject.operate("unlink", baseline, work)).changes, expected)
    );
  }
  const dependent = navigation.owner ? entity : target;
  const keyColumns = subject.propertiesOf(dependent).filter(({ primary }) => primary);
  const values = pairsOf(navigation, navigation.owner)
    .map((pair) => columnOf(dependent, pair[navigation.owner ? 0 : 1]))
    .filter(
      (column) => canBeNull(column) && !column.generated && !keyColumns.some((one) => one.column === column),
    )
    .map(({ name }) => [name, "NULL"] as const);
  if (values.length > 0 && subject.isWritable(dependent)) {
    const lines = navigation.owner ? [row.line] : related;
    return compareUpdate(subject, "unlink", navigation, { dependent, lines, values }, work);
  }
  if (navigation.owner) return undefined;
  // The dependents cannot do without this row. The ORM may throw or leave them be, but must not delete them.
  const outcome = await subject.operate("unlink", baseline, work).catch((error: Error) => {
    if (error.message.startsWith("It changed")) throw error;
  });
  return outcome?.changes.length ? `it changed ${describeChanges(outcome.changes)}` : undefined;
}

/** Points a row at the target of another. */
async function link(subject: Subject, { entity, navigation, target }: Mapped, rows: Held[], joined: Joined) {
  if (navigation.kind !== "many-to-one" || navigation.conditions.length > 0) return undefined;
  const pairs = pairsOf(navigation, true);
  const other = rows.find(({ line }) => joined.get(line)!.length > 0);
  const [wanted] = other ? joined.get(other.line)! : [];
  const row = rows.find(({ line }) => joined.get(line)![0] !== wanted);
  const isShared = (name: string) =>
    subject
      .propertiesOf(entity)
      .some(({ primary, column }) => column.name === name && (primary || column.generated)) ||
    entity.table.foreignKeys.filter(({ columns }) => columns.includes(name)).length > 1;
  if (!other || !row || pairs.some(([name]) => isShared(name))) return undefined;
  const values = pairs.map(
    ([name, key]) =>
      [name, cellSql(subject.sql, columnOf(target, key), cellOf(wanted!, target.table, key))] as const,
  );
  const isChar = (holder: Entity, name: string) => columnOf(holder, name).type.name === "character";
  const padded = pairs
    .filter(([name, key]) => isChar(target, key) && !isChar(entity, name))
    .map(([name]) => name);
  return compareUpdate(
    subject,
    "link",
    navigation,
    { dependent: entity, lines: [row.line], values, padded },
    () => subject.orm.link(row.position, navigation.name, other.position),
  );
}

/** Points a row at the target of another by its foreign key property, while the navigation still has the old target. */
async function repoint(subject: Subject, { entity, navigation }: Mapped, rows: Held[], joined: Joined) {
  if (navigation.kind !== "many-to-one" || navigation.columns.length > 1) return undefined;
  const changes = new Changes(subject, entity, rows);
  const property = changes.properties.find(({ name }) => name === navigation.columns[0]!.property);
  const row = rows.find(({ line }) => joined.get(line)!.length > 0);
  const other = rows.find(
    ({ line }) => row && joined.get(line)!.some((one) => one !== joined.get(row.line)![0]),
  );
  if (!row || !other || !property || property.primary) return undefined;
  const edit = changes.copyOf(other, property);
  return (await changes.change(subject.baseline, row.position, row.line, edit)) || undefined;
}

export async function checkLinks(subject: Subject, mapped: Mapped, joined: Joined, isLargeSchema: boolean) {
  const { entity, navigation, target, what } = mapped;
  if (!subject.isWritable(entity) || (navigation.kind !== "many-to-many" && navigation.hierarchy)) return;
  async function load() {
    const options = { with: [navigation.name], where: joined.where };
    return pairUp(subject, entity, await subject.orm.find(entity.name, options), [...joined.keys()]);
  }
  // Those with the fewest related rows, and none with so many that the test would be slow.
  const isRequired = navigation.kind !== "many-to-many" && navigation.required;
  const linked = [...joined]
    .filter(([, related]) => !isRequired && related.length > 0 && related.length <= 200)
    .sort(([, a], [, b]) => a.length - b.length);
  for (const [line, related] of linked.slice(0, isLargeSchema ? 1 : 3)) {
    await subject.check(`unlink ${what}`, [entity, target], async () => {
      const row = (await load()).find((one) => one.line === line);
      return row && unlink(subject, mapped, row, related);
    });
  }
  if (navigation.kind !== "many-to-one") return;
  await subject.check(`link ${what}`, [entity, target], async () =>
    link(subject, mapped, await load(), joined),
  );
  if (isLargeSchema || subject.follows("navigation-wins")) return;
  await subject.check(`repoint ${what}`, [entity, target], async () =>
    repoint(subject, mapped, await load(), joined),
  );
}

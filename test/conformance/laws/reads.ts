// Laws 1 to 3: rows and navigations read as SQL gives them, and saving what was only read writes nothing.
import type { Entity } from "../../../src/model/entity.js";
import {
  isCollection,
  type KeyNavigation,
  type LinkSide,
  type Navigation,
} from "../../../src/model/navigation.js";
import type { Instance } from "../adapter.js";
import { difference, type Subject } from "../checks/subject.js";
import { changeOf, changesBySql, describeChanges } from "./compare.js";
import { lineSql, selectLines, without, type Line, type TableChange } from "./dump.js";

/** A table with more rows is read whole once, and worked on by a few of its keys. */
export const smallTable = 30;

/** A part of the key by which both the ORM and SQL can pick rows, with its values in the first of them. */
function filterOf(subject: Subject, entity: Entity) {
  const rows = subject.rows.get(entity)!.slice(0, subject.sizes.get(entity)! <= smallTable ? smallTable : 4);
  const { key } = subject.index.tableParent(entity) ?? entity;
  const isPlain = (value: unknown) => typeof value === "number" || typeof value === "string";
  const property = subject
    .propertiesOf(entity)
    .find(({ name }) => key.includes(name) && rows.every((row) => isPlain(row[name])));
  return property && { property, values: rows.map((row) => row[property.name] as string | number) };
}

type Filter = ReturnType<typeof filterOf>;

/** Picks the rows to work on, for the ORM and for SQL. */
export function sampleOf(subject: Subject, entity: Entity, given?: Filter) {
  const { sql } = subject;
  const ofClass = subject.classSql(entity, "s");
  const filter = given ?? (subject.sizes.get(entity)! > smallTable ? filterOf(subject, entity) : undefined);
  if (!filter) return { where: undefined, sql: ofClass };
  const { property, values } = filter;
  return {
    where: { [property.name]: values },
    sql: `${ofClass} AND s.${sql.name(property.column.name)} IN (${values.map(sql.literal)})`,
  };
}

/** What a table's update trigger changes when SQL sets a column to itself in every row. */
async function triggerEffects(subject: Subject, { table }: Entity, column: string | undefined) {
  if (!table.hasUpdateTrigger || column === undefined) return [];
  const name = subject.sql.name(column);
  const statement = `UPDATE ${subject.sql.table(table)} SET ${name} = ${name}`;
  return (await changesBySql(subject, subject.baseline, [statement])) ?? [];
}

/** Whether no more has changed than a trigger changes on any update: its times, and what it does to the same row for SQL. */
function isByTrigger({ meaning }: Subject, { table, removed, added }: TableChange, effects: TableChange[]) {
  const withoutTimes = (line: Line) =>
    line
      .split(",")
      .filter((_, at) => meaning.kind(table.columns[at]!) !== "timestamp")
      .join();
  const allowed = [...removed, ...changeOf(effects, table).added].map(withoutTimes);
  return (
    table.hasUpdateTrigger === true &&
    removed.length === added.length &&
    without(added.map(withoutTimes), allowed).length === 0
  );
}

async function saveUnchanged(subject: Subject, mayRewrite = false, effects: TableChange[] = []) {
  const { changes, hasWritten } = await subject.operate("save", subject.baseline, () => subject.orm.store());
  if (changes.length > 0 && !(mayRewrite && changes.every((one) => isByTrigger(subject, one, effects))))
    return describeChanges(changes);
  return hasWritten && !mayRewrite ? "it wrote what was there already" : undefined;
}

export async function checkRows(subject: Subject) {
  const { orm, dumper } = subject;
  for (const entity of subject.project.model.entities) {
    if (subject.isWarned(entity.tableId, "unreachable-table")) continue;
    await subject.check(`read ${entity.name}`, [entity], async () => {
      const objects = await orm.find(entity.name);
      subject.rows.set(entity, objects.slice(0, 100));
      subject.sizes.set(entity, objects.length);
      const lines = await dumper.linesOf(entity.table, subject.classSql(entity, "s"));
      return difference(
        objects.map((object) => subject.describeObject(entity, object)),
        lines.map((line) => subject.describeLine(entity, line)),
      );
    });
    if (!subject.rows.has(entity) || !subject.isWritable(entity)) continue;
    await subject.check(`unchanged save of ${entity.name}`, [entity], async () => {
      await orm.find(entity.name, { where: sampleOf(subject, entity).where });
      return saveUnchanged(subject);
    });
  }
}

/** From the catalog's foreign key where there is one, so that a wrong pairing in the model shows too. */
export function pairsOf({ foreignKey, columns }: KeyNavigation | LinkSide, holdsKey: boolean) {
  if (!foreignKey) return columns.map(({ column, targetColumn }) => [column, targetColumn] as const);
  const pairs = foreignKey.columns.map((column, at) => [column, foreignKey.targetColumns[at]!] as const);
  return holdsKey ? pairs : pairs.map(([column, targetColumn]) => [targetColumn, column] as const);
}

/** With the side that is pointed at on the left, since SQLite compares by the collation of that one. */
export function equalSql(
  { sql }: Subject,
  side: KeyNavigation | LinkSide,
  holder: string,
  principal: string,
) {
  const isInverse = "owner" in side && !side.owner;
  return pairsOf(side, !isInverse)
    .map((pair) => (isInverse ? pair : pair.toReversed()).map(sql.name))
    .map(([key, column]) => `${principal}.${key} = ${holder}.${column}`)
    .join(" AND ");
}

/** Joins the target, as `t`, to the source `s`. */
function joinSql(subject: Subject, navigation: Navigation) {
  const { sql, index } = subject;
  const target = index.entity(navigation.target);
  if (navigation.kind === "many-to-many") {
    return `JOIN ${sql.table(navigation.linkTable)} l ON ${equalSql(subject, navigation.near, "l", "s")}
      JOIN ${sql.table(target.table)} t ON ${equalSql(subject, navigation.far, "l", "t")}
      AND ${subject.classSql(target, "t")}`;
  }
  const conditions = navigation.conditions.map(({ on, column, value }) => {
    const alias = (on === "dependent") === navigation.owner ? "s" : "t";
    return `${alias}.${sql.name(column)} = ${sql.literal(value)}`;
  });
  const columns = navigation.owner
    ? equalSql(subject, navigation, "s", "t")
    : equalSql(subject, navigation, "t", "s");
  return `JOIN ${sql.table(target.table)} t ON ${[columns, ...conditions, subject.classSql(target, "t")].join(" AND ")}`;
}

const longList = 300;

/** Of the rows whose lists are long, only the smallest is loaded, and only if no short list has anything in it. */
async function withoutLongLists(subject: Subject, entity: Entity, navigation: Navigation): Promise<Filter> {
  const { orm, sql, index } = subject;
  const filter = filterOf(subject, entity);
  if (!filter || !isCollection(navigation) || subject.sizes.get(index.entity(navigation.target))! <= longList)
    return;
  const sizes = new Map<string | number, { rows: number; bytes: number }>();
  for (const value of filter.values) {
    const where = `WHERE ${sampleOf(subject, entity, { ...filter, values: [value] }).sql}`;
    const from = `FROM ${sql.table(entity.table)} s`;
    const [counted] = await orm.query(
      `SELECT count(*) AS size ${from} ${joinSql(subject, navigation)} ${where}`,
    );
    const [own] = await orm.query(
      `SELECT max(length(${lineSql(sql, entity.table, "s")})) AS size ${from} ${where}`,
    );
    sizes.set(value, { rows: Number(counted!.size), bytes: Number(counted!.size) * Number(own!.size) });
  }
  const bySize = [...sizes].sort(([, a], [, b]) => a.bytes - b.bytes);
  const first = bySize.find(([, { rows }]) => rows > 0);
  const kept = bySize.filter((one) => one === first || one[1].rows <= longList);
  return { ...filter, values: kept.map(([value]) => value) };
}

/** Each row of the sample, with the rows that a join gives for it. */
export async function joinedRows(subject: Subject, entity: Entity, navigation: Navigation) {
  const { orm, sql, index } = subject;
  const sample = sampleOf(subject, entity, await withoutLongLists(subject, entity, navigation));
  const sides = [
    lineSql(sql, entity.table, "s"),
    "'/'",
    lineSql(sql, index.entity(navigation.target).table, "t"),
  ];
  const pair = sql.engine === "mysql" ? `CONCAT(${sides})` : sides.join(" || ");
  const from = `${sql.table(entity.table)} s ${joinSql(subject, navigation)} WHERE ${sample.sql}`;
  const sources = await subject.dumper.linesOf(entity.table, sample.sql);
  const joined = new Map(sources.map((line) => [line, [] as Line[]]));
  for (const line of await selectLines(orm, sql, pair, from)) {
    const [source, target] = line.split("/");
    joined.get(source!)!.push(target!);
  }
  return Object.assign(joined, { where: sample.where });
}

export type Joined = Awaited<ReturnType<typeof joinedRows>>;

function compareNavigation(
  subject: Subject,
  entity: Entity,
  navigation: Navigation,
  found: Instance[],
  joined: Joined,
) {
  const target = subject.index.entity(navigation.target);
  const lines = (source: string, targets: string[]) =>
    (targets.length > 0 ? targets : ["nothing"]).map((other) => `${source} -> ${other}`);
  const expected = [...joined].flatMap(([source, targets]) =>
    lines(
      subject.describeLine(entity, source),
      targets.map((line) => subject.describeLine(target, line)),
    ),
  );
  const actual = found.flatMap((row) => {
    const related = [row[navigation.name] ?? []].flat() as Instance[];
    // An object that is met again on the way down comes as its class alone.
    const whole = related.map((other) => (Object.keys(other).length === 1 ? row : other));
    return lines(
      subject.describeObject(entity, row),
      whole.map((other) => subject.describeObject(target, other)),
    );
  });
  // A link table with no key may hold a pair twice, and a table with none a row.
  const hasKeys =
    entity.key.length > 0 && (navigation.kind !== "many-to-many" || navigation.linkTable.primaryKey);
  return hasKeys ? difference(actual, expected) : difference([...new Set(actual)], [...new Set(expected)]);
}

/** The navigations that the ORM has. One that it lacks is a problem unless a warning names it. */
export async function mappedNavigations(subject: Subject) {
  const loaded = new Set((await subject.orm.navigations()).map((line) => line.split("\t", 2).join(".")));
  return [...subject.rows.keys()].flatMap((entity) =>
    entity.navigations.flatMap((navigation) => {
      const what = `${entity.name}.${navigation.name}`;
      const target = subject.index.entity(navigation.target);
      if (loaded.has(what)) return subject.rows.has(target) ? [{ entity, navigation, target, what }] : [];
      const isInheritance = navigation.kind !== "many-to-many" && navigation.hierarchy;
      if (isInheritance && subject.project.adapter.inheritsTables) return [];
      if (!subject.warningsAbout(what).some(({ code }) => !/left-alone$|-strategy$/.test(code)))
        subject.problems.push(`navigation ${what}: the ORM lacks it, and no warning says so`);
      return [];
    }),
  );
}

export type Mapped = Awaited<ReturnType<typeof mappedNavigations>>[number];

/** Loads the navigation in each way that the ORM has, compares it with a join, and saves what was loaded. */
export async function checkNavigation(
  subject: Subject,
  { entity, navigation, target, what }: Mapped,
  joined: Joined,
) {
  const { where } = joined;
  for (const [at, strategy] of subject.project.adapter.strategies.entries()) {
    if (at > 0 && subject.mismatchesKeyTypes(what)) continue;
    const isExcused =
      at > 0 &&
      subject
        .warningsAbout(what)
        .some(({ code, message }) => code.endsWith("-strategy") && message.includes(strategy));
    await subject.check(`navigation ${what} by ${strategy}`, [entity, target], async () => {
      const loading = subject.orm.find(entity.name, { with: [navigation.name], where, strategy });
      const found = await (isExcused ? loading.catch(() => undefined) : loading);
      if (isExcused) subject.skipped.push(`navigation ${what} by ${strategy}`);
      if (!found) return undefined;
      const wrong = isExcused ? undefined : compareNavigation(subject, entity, navigation, found, joined);
      const hasNull = navigation.owner && found.some((row) => row[navigation.name] === null);
      const isNested =
        navigation.kind !== "many-to-many" &&
        navigation.owner &&
        navigation.columns.some(({ targetColumn }) =>
          target.table.foreignKeys.some(({ columns }) => columns.includes(targetColumn)),
        );
      const mayRewrite =
        subject.mismatchesKeyTypes(what) ||
        (hasNull && subject.follows("rewrites-null-navigations")) ||
        (isNested && subject.follows("rewrites-nested-keys"));
      const rewritten = mayRewrite && navigation.kind !== "many-to-many" ? navigation.columns[0] : undefined;
      const written = subject.isWritable(entity)
        ? await saveUnchanged(subject, mayRewrite, await triggerEffects(subject, entity, rewritten?.column))
        : undefined;
      return [wrong, written && `an unchanged save: ${written}`].filter(Boolean).join("; ");
    });
  }
}

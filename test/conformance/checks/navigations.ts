import type { Entity } from "../../../src/model/entity.js";
import type { KeyNavigation, LinkSide, Navigation } from "../../../src/model/navigation.js";
import type { Instance } from "../adapter.js";
import { difference, type Subject } from "./subject.js";

type Pair = readonly [string, string];

/** From the catalog's foreign key where there is one, so that a wrong pairing in the model shows too. */
function pairsOf({ foreignKey, columns }: KeyNavigation | LinkSide, holdsKey: boolean): Pair[] {
  if (!foreignKey) return columns.map(({ column, targetColumn }) => [column, targetColumn]);
  const pairs = foreignKey.columns.map((column, at): Pair => [column, foreignKey.targetColumns[at]!]);
  return holdsKey ? pairs : pairs.map(([column, targetColumn]) => [targetColumn, column]);
}

function ofClass({ sql, index }: Subject, entity: Entity, alias: string) {
  const { inheritance } = entity;
  const root = index.tableParent(entity);
  if (!root || inheritance?.strategy !== "table-per-hierarchy") return [];
  const { column } = root.properties.find(({ name }) => name === inheritance.discriminator)!;
  return [`${alias}.${sql.name(column.name)} = ${sql.literal(inheritance.value!)}`];
}

/** Joins the target, as `t`, to the source `s`. */
function joinOf(subject: Subject, navigation: Navigation) {
  const { sql, index } = subject;
  const target = index.entity(navigation.target);
  const equal = (pairs: Pair[], left: string, right: string) =>
    pairs.map(([one, other]) => `${left}.${sql.name(one)} = ${right}.${sql.name(other)}`);
  if (navigation.kind === "many-to-many") {
    const far = [...equal(pairsOf(navigation.far, true), "l", "t"), ...ofClass(subject, target, "t")];
    return `LEFT JOIN (${sql.table(navigation.linkTable)} l JOIN ${sql.table(target.table)} t ON ${far.join(" AND ")})
      ON ${equal(pairsOf(navigation.near, true), "l", "s").join(" AND ")}`;
  }
  const conditions = navigation.conditions.map(({ on, column, value }) => {
    const alias = (on === "dependent") === navigation.owner ? "s" : "t";
    return `${alias}.${sql.name(column)} = ${sql.literal(value)}`;
  });
  const columns = equal(pairsOf(navigation, navigation.owner), "s", "t");
  return `LEFT JOIN ${sql.table(target.table)} t ON ${[...columns, ...conditions, ...ofClass(subject, target, "t")].join(" AND ")}`;
}

/** The same text for a value from the ORM and from the bare driver. */
function textOf(value: unknown): string {
  if (value === null || value === undefined) return "null";
  if (Buffer.isBuffer(value)) return value.toString("hex");
  return String(typeof value === "boolean" ? Number(value) : value);
}

/** The properties that tell rows apart. Dates are left out, because each ORM gives them in a form of its own. */
function identifying(subject: Subject, entity: Entity, joinProperties: string[]) {
  const names = entity.key.length > 0 ? entity.key : joinProperties;
  return subject
    .propertiesOf(entity)
    .filter(({ name, column }) => names.includes(name) && !/date|time/.test(column.type.name));
}

async function compare(subject: Subject, entity: Entity, navigation: Navigation) {
  const { sql, orm, index } = subject;
  const target = index.entity(navigation.target);
  const pairs = navigation.kind === "many-to-many" ? [] : navigation.columns;
  const near = identifying(
    subject,
    entity,
    pairs.map(({ property }) => property),
  );
  const far = identifying(
    subject,
    target,
    pairs.map(({ targetProperty }) => targetProperty),
  );

  // A few rows of the source are enough, and each is compared with all of its related rows.
  const sample = subject.rows.get(entity)!.slice(0, 12);
  const isPlain = (value: unknown) => typeof value === "number" || typeof value === "string";
  const filter = near.find(({ name }) => sample.length > 0 && sample.every((row) => isPlain(row[name])));
  const values = filter ? sample.map((row) => row[filter.name] as string | number) : [];
  const where = [
    ...ofClass(subject, entity, "s"),
    filter ? `s.${sql.name(filter.column.name)} IN (${values.map(sql.literal).join(", ")})` : "1 = 1",
  ];
  const selected = [
    ...near.map(({ column }) => `s.${sql.name(column.name)}`),
    ...far.map(({ column }) => `t.${sql.name(column.name)}`),
  ];
  const joined = await orm.query(
    `SELECT ${[...selected, "0"].map((column, at) => `${column} AS c${at}`).join(", ")}
    FROM ${sql.table(entity.table)} s ${joinOf(subject, navigation)} WHERE ${where.join(" AND ")}`,
  );
  const expected = joined.map((row) => selected.map((_, at) => textOf(row[`c${at}`])).join("|"));

  const found = await orm.find(entity.name, {
    with: [navigation.name],
    where: filter && { [filter.name]: values },
  });
  const actual = found.flatMap((row) => {
    const related = [row[navigation.name] ?? []].flat() as (Instance | undefined)[];
    return (related.length > 0 ? related : [undefined]).map((other) =>
      [...near.map(({ name }) => row[name]), ...far.map(({ name }) => other?.[name])].map(textOf).join("|"),
    );
  });
  const hasKeys = entity.key.length > 0 && target.key.length > 0;
  return hasKeys ? difference(actual, expected) : difference([...new Set(actual)], [...new Set(expected)]);
}

/** Compares each navigation with a plain SQL join, and returns how many there were. */
export async function checkNavigations(subject: Subject) {
  const loaded = new Set((await subject.orm.navigations()).map((line) => line.split("\t", 2).join(".")));
  const relationships = new Map(subject.project.model.relationships.map((one) => [one.id, one]));
  let count = 0;
  for (const entity of subject.rows.keys()) {
    for (const navigation of entity.navigations) {
      const what = `${entity.name}.${navigation.name}`;
      const target = subject.index.entity(navigation.target);
      if (loaded.has(what)) {
        if (!subject.rows.has(target)) continue;
        await subject.check(`navigation ${what}`, () => compare(subject, entity, navigation));
        count++;
        continue;
      }
      const isInheritance = navigation.kind !== "many-to-many" && navigation.hierarchy;
      if (isInheritance && subject.project.adapter.inheritsTables) continue;
      const tables = [entity.tableId, target.tableId, relationships.get(navigation.relationship)?.linkTable];
      const isWarned = subject.project.warnings.some(
        ({ code, object }) =>
          !code.endsWith("left-alone") && tables.some((id) => `${object}.`.startsWith(`${id}.`)),
      );
      if (!isWarned) subject.problems.push(`navigation ${what}: the ORM lacks it, and no warning says so`);
    }
  }
  return count;
}

// Laws 4 and 5: a change, a removal and an insert each reach their own row.
import type { Entity, Property } from "../../../src/model/entity.js";
import type { LinkNavigation } from "../../../src/model/navigation.js";
import type { Instance } from "../adapter.js";
import { difference, type Subject } from "../checks/subject.js";
import { withoutForeignKeys } from "../sql.js";
import { changeOf, changesBySql, compareChanges, sideEffects } from "./compare.js";
import { cellOf, cellSql, type Dump, type Line } from "./dump.js";
import { localOffset } from "./meaning.js";
import { equalSql, sampleOf, smallTable } from "./reads.js";

/** An object that the ORM holds, with its row. */
export interface Held {
  position: number;
  object: Instance;
  line: Line;
}

/** Pairs objects with rows. Two rows that read alike cannot be told apart, and are left out. */
export function pairUp(subject: Subject, entity: Entity, objects: Instance[], lines: Line[]): Held[] {
  const described = lines.map((line) => subject.describeLine(entity, line));
  return objects.flatMap((object, position) => {
    const text = subject.describeObject(entity, object);
    const at = described.indexOf(text);
    return at >= 0 && at === described.lastIndexOf(text) ? [{ position, object, line: lines[at]! }] : [];
  });
}

/** A value for a property, for the ORM and for SQL. */
interface Edit {
  property: Property;
  value: unknown;
  sql: string;
  meaning: string;
}

/** Hands the ORM a value that it read, as the same object. */
const readValue = ({ position }: Held, { name }: Property) => ({ $found: [position, name] });

class Writes {
  readonly properties: Property[];
  readonly key: Property[];
  readonly linked: Set<string>;

  constructor(
    readonly subject: Subject,
    readonly entity: Entity,
    readonly rows: Held[],
  ) {
    const root = subject.index.tableParent(entity) ?? entity;
    const all = subject.propertiesOf(entity);
    this.key = all.filter(({ name }) => root.key.includes(name));
    this.properties = all.filter(
      ({ column }) =>
        !column.generated && !subject.isWarned(`${entity.tableId}.${column.name}`, "unwritable-column"),
    );
    const undeclared = [...root.navigations, ...entity.navigations].flatMap((one) =>
      one.kind !== "many-to-many" && one.owner ? one.columns.map(({ column }) => column) : [],
    );
    this.linked = new Set([...entity.table.foreignKeys.flatMap(({ columns }) => columns), ...undeclared]);
  }

  load() {
    return this.subject.orm.find(this.entity.name, { where: sampleOf(this.subject, this.entity).where });
  }

  storedSql({ line }: Held, { column }: Property) {
    return cellSql(this.subject.sql, column, cellOf(line, this.entity.table, column.name));
  }

  /** New text or a new time where the column takes any, and otherwise the value of another row. */
  editOf(row: Held, property: Property): Edit | undefined {
    const { subject, rows } = this;
    const { name, column } = property;
    const kind = subject.meaning.kind(column);
    const isFree = !this.linked.has(column.name) && !property.enum;
    if (
      isFree &&
      kind === "text" &&
      /char|text/.test(column.type.name) &&
      typeof column.type.length !== "string"
    ) {
      const value = "zq".padEnd(column.type.name === "character" ? Number(column.type.length ?? 1) : 0, "z");
      const text = value.slice(0, column.type.length);
      return { property, value: text, sql: `'${text}'`, meaning: subject.meaning.ofValue(column, text) };
    }
    if (isFree && kind === "timestamp" && rows.some(({ object }) => object[name] instanceof Date)) {
      const instant = Date.UTC(2031, 6, 8, 9, 10, 11);
      const hasZone = /with time zone/.test(column.type.name) && subject.sql.engine === "postgres";
      const shown =
        subject.project.timeZone === "local" && !hasZone ? instant + localOffset(instant) : instant;
      const text = new Date(shown).toJSON().slice(0, 19).replace("T", " ");
      const value = new Date(instant);
      return { property, value, sql: `'${text}${hasZone ? "+00" : ""}'`, meaning: value.toJSON() };
    }
    const meaningOf = ({ line }: Held) =>
      subject.meaning.ofWritten(column, cellOf(line, this.entity.table, column.name));
    const other = rows.find((one) => meaningOf(one) !== meaningOf(row) && meaningOf(one) !== "invalid");
    if (!other) return undefined;
    const meaning = subject.meaning.ofCell(column, cellOf(other.line, this.entity.table, column.name));
    return { property, value: readValue(other, property), sql: this.storedSql(other, property), meaning };
  }

  /** Plain text first. A key, a discriminator and a number that the server gives are not for changing. */
  editsOf(row: Held) {
    const { inheritance } = this.entity;
    const discriminator = inheritance?.strategy === "table-per-hierarchy" && inheritance.discriminator;
    return this.properties
      .filter((one) => !this.key.includes(one) && one.name !== discriminator && !one.column.identity)
      .flatMap((property) => this.editOf(row, property) ?? [])
      .sort((a, b) => Number(typeof b.value === "string") - Number(typeof a.value === "string"));
  }

  /** Compares one change with SQL's. Returns false where SQL refuses it too. */
  async change(before: Dump, position: number, line: Line, { property, value, sql: literal, meaning }: Edit) {
    const { subject, entity } = this;
    const { sql, orm } = subject;
    const assigned = [property.column.name];
    const expected = await changesBySql(subject, before, [
      `UPDATE ${sql.table(entity.table)} SET ${sql.name(property.column.name)} = ${literal} WHERE ${subject.rowSql(entity, line)}`,
    ]);
    if (!expected) return false;
    const { changes } = await subject.operate("change", before, () =>
      orm.change(position, { [property.name]: value }),
    );
    const own = changeOf(expected, entity.table);
    // A trigger may put a value of its own in the place of the one that was given.
    const { column } = property;
    const isOverwritten = own.added.some(
      (one) => subject.meaning.ofCell(column, cellOf(one, entity.table, column.name)) !== meaning,
    );
    const filled = [...sideEffects(own, assigned), ...(isOverwritten ? assigned : [])];
    return compareChanges(subject, changes, expected, { table: entity.table, assigned, filled });
  }

  async checkChange(row: Held, edits: Edit[]) {
    let isDone = false;
    for (const edit of edits.slice(0, 3)) {
      if (isDone) return;
      isDone = true;
      await this.subject.check(
        `change ${this.entity.name}.${edit.property.name}`,
        [this.entity],
        async () => {
          await this.load();
          const outcome = await this.change(this.subject.baseline, row.position, row.line, edit);
          isDone = outcome !== false;
          return outcome || undefined;
        },
      );
    }
  }

  deleteSql({ line }: Held) {
    return `DELETE FROM ${this.subject.sql.table(this.entity.table)} WHERE ${this.subject.rowSql(this.entity, line)}`;
  }

  /** An ORM may take a row's links with it. Where other rows hold on to it, it goes with foreign keys unchecked. */
  checkRemoval(row: Held) {
    const { subject, entity } = this;
    const { orm, sql, baseline } = subject;
    const root = subject.index.tableParent(entity);
    const links = [...(root?.navigations ?? []), ...entity.navigations].flatMap((one) =>
      one.kind === "many-to-many" ? deleteLinksSql(subject, entity, one, row.line) : [],
    );
    const statement = this.deleteSql(row);
    async function attempt() {
      const alone = await changesBySql(subject, baseline, [statement]);
      if (!alone) return false;
      const linked = links.length > 0 && (await changesBySql(subject, baseline, [...links, statement]));
      const { changes } = await subject.operate("remove", baseline, () => orm.remove(row.position));
      return compareChanges(subject, changes, linked || alone) && compareChanges(subject, changes, alone);
    }
    return subject.check(`remove ${entity.name}`, [entity], async () => {
      await this.load();
      const outcome = await attempt();
      return (outcome === false ? await withoutForeignKeys(orm, sql, attempt) : outcome) || undefined;
    });
  }

  /** Deletes the rows in SQL, and has the ORM insert them again from the values that it read. */
  async insert(rows: Held[], omitted: Property[]) {
    const { subject, entity } = this;
    const { orm, sql, dumper } = subject;
    const given = this.properties.filter((property) => !omitted.includes(property));
    const resumed = await dumper.resume(subject.baseline);
    const deleted = await withoutForeignKeys(orm, sql, async () => {
      for (const row of rows) await orm.query(this.deleteSql(row));
      return true;
    }).catch(() => false);
    if (!deleted) return false;
    const before = await dumper.dump(resumed);
    const names = given.map(({ column }) => sql.name(column.name));
    const statements = rows.map((row) => {
      const values = given.map((property) => this.storedSql(row, property));
      const isBare = given.length === 0 && sql.engine !== "mysql";
      return `INSERT INTO ${sql.table(entity.table)} ${isBare ? "DEFAULT VALUES" : `(${names}) VALUES (${values})`}`;
    });
    const expected = await changesBySql(subject, before, statements);
    const wanted = changeOf(expected ?? [], entity.table).added;
    const lacksKey = wanted.some((line) =>
      this.key.some(({ column }) => !cellOf(line, entity.table, column.name)),
    );
    if (!expected || wanted.length === 0 || lacksKey) return false;

    const values = rows.map((row) => Object.fromEntries(given.map((one) => [one.name, readValue(row, one)])));
    let objects: Instance[] = [];
    const { after, changes } = await subject.operate("insert", before, async () => {
      objects = await orm.insert(entity.name, values);
    });
    const assigned = given.map(({ column }) => column.name);
    const overwritten = sideEffects(
      { table: entity.table, removed: rows.map(({ line }) => line), added: wanted },
      [],
    );
    const filled = entity.table.columns
      .filter(({ name, default: usual }) =>
        assigned.includes(name) ? overwritten.includes(name) : usual?.kind !== "literal",
      )
      .map(({ name }) => name);
    const defaulted = entity.table.columns.map(({ name }) => name);
    const stored = changeOf(changes, entity.table).added;
    // What the object says of a column that the server filled must be true, and of the key it must say it.
    const known = [
      ...this.key,
      ...omitted.filter(
        (one) => !this.key.includes(one) && objects.every((object) => object[one.name] !== undefined),
      ),
    ].filter(
      ({ column }) => this.key.some((one) => one.column === column) || !this.entity.table.hasInsertTrigger,
    );
    const wrong = difference(
      objects.map((object) => subject.describeObject(entity, object, known)),
      stored.map((line) => subject.describeLine(entity, line, known)),
    );
    const problem =
      compareChanges(subject, changes, expected, { table: entity.table, assigned: defaulted, filled }) ??
      (wrong && `the object is not as stored: ${wrong}`);
    return problem ?? this.saveAgain(after, rows.at(-1)!, objects, stored);
  }

  async saveAgain(before: Dump, row: Held, objects: Instance[], stored: Line[]) {
    const { subject, entity, key } = this;
    const position = objects.length - 1;
    const id = subject.describeObject(entity, objects[position]!, key);
    const lines = stored.filter((line) => subject.describeLine(entity, line, key) === id);
    for (const edit of lines.length === 1 ? this.editsOf(row).slice(0, 2) : []) {
      const problem = await this.change(before, position, lines[0]!, edit);
      if (problem !== false) return problem && `a second save: ${problem}`;
    }
    const { changes } = await subject.operate("save", before, () => subject.orm.store());
    return compareChanges(subject, changes, []);
  }

  /** With the first set of columns to leave out that SQL accepts. */
  async checkInsert(title: string, rows: Held[], ...choices: Property[][]) {
    let isDone = false;
    for (const omitted of choices) {
      if (isDone) return;
      isDone = true;
      await this.subject.check(`insert ${this.entity.name}${title}`, [this.entity], async () => {
        await this.load();
        const outcome = await this.insert(rows, omitted);
        isDone = outcome !== false;
        return outcome || undefined;
      });
    }
  }

  async checkInserts(rows: Held[], isThorough: boolean) {
    const own = this.properties.filter(({ column }) => !this.linked.has(column.name));
    const numbered = this.properties.filter(
      ({ column }) =>
        column.identity === "always" ||
        (!this.linked.has(column.name) && (column.identity || column.default?.kind === "sequence")),
    );
    const { inheritance, table } = this.entity;
    const discriminator = inheritance?.strategy === "table-per-hierarchy" && inheritance.discriminator;
    const defaulted = own.filter(
      ({ name, column }) => column.default && column.default.kind !== "null" && name !== discriminator,
    );
    const filled = [...new Set([...numbered, ...defaulted])];
    const triggered = table.hasInsertTrigger
      ? [[...new Set([...filled, ...own.filter((one) => this.key.includes(one))])]]
      : [];
    const choices = [...triggered, filled, numbered];
    for (const row of rows) await this.checkInsert("", [row], numbered);
    if (choices[0]!.length > numbered.length)
      await this.checkInsert(" with defaults", rows.slice(0, 1), ...choices);
    if (isThorough || this.key.some((one) => choices[0]!.includes(one)))
      await this.checkInsert(" in bulk", this.rows.slice(0, 3), ...choices);
  }
}

export function deleteLinksSql(
  subject: Subject,
  entity: Entity,
  { linkTable, near }: LinkNavigation,
  line: Line,
) {
  const { sql } = subject;
  return `DELETE FROM ${sql.table(linkTable)} WHERE EXISTS (SELECT 1 FROM ${sql.table(entity.table)} s
    WHERE ${equalSql(subject, near, sql.name(linkTable.name), "s")} AND ${subject.rowSql(entity, line, "s")})`;
}

/**
 * Tries each write on each of the first rows, and a change of each type of column. In a large schema or table the
 * three kinds of write take one row each.
 */
export async function checkWrites(subject: Subject, entity: Entity, isLargeSchema: boolean) {
  const sample = sampleOf(subject, entity);
  const objects = await subject.orm.find(entity.name, { where: sample.where });
  const lines = await subject.dumper.linesOf(entity.table, sample.sql);
  const spansTables =
    entity.inheritance?.strategy === "table-per-type" && subject.project.adapter.inheritsTables;
  const all = pairUp(subject, entity, objects, lines).filter(
    ({ object }) => spansTables || object.$class === entity.name,
  );
  if (all.length === 0) return;
  const writes = new Writes(subject, entity, all);
  const isThorough = !isLargeSchema && subject.sizes.get(entity)! <= smallTable;
  const rowsFor = (turn: number) => (isThorough ? all.slice(0, 5) : [all[turn % all.length]!]);

  for (const row of rowsFor(0)) await writes.checkChange(row, writes.editsOf(row));
  const last = all.at(-1)!;
  const byType = new Map<string, Edit[]>();
  for (const edit of writes.editsOf(last).slice(1)) {
    const { column } = edit.property;
    const kind = writes.linked.has(column.name) ? "reference" : subject.meaning.kind(column);
    if (!isThorough && kind !== "reference" && kind !== "timestamp") continue;
    const type = isThorough ? `${kind} ${column.type.raw}` : kind;
    byType.set(type, [...(byType.get(type) ?? []), edit]);
  }
  for (const edits of byType.values()) await writes.checkChange(last, edits);
  // Where a subtype extends its base, one object is several rows. The hierarchies' own tests cover those.
  if (spansTables) return;
  for (const row of rowsFor(3)) await writes.checkRemoval(row);
  await writes.checkInserts(rowsFor(2), isThorough);
}

// Law 4: a change and a removal each reach their own row.
import type { Entity, Property } from "../../../src/model/entity.js";
import type { LinkNavigation } from "../../../src/model/navigation.js";
import type { Instance } from "../adapter.js";
import type { Subject } from "../checks/subject.js";
import { withoutForeignKeys } from "../sql.js";
import { changeOf, changesBySql, compareChanges, sideEffects } from "./compare.js";
import { cellOf, cellSql, type Dump, type Line } from "./dump.js";
import { localOffset } from "./meaning.js";
import { equalSql, sampleOf } from "./reads.js";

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
export interface Edit {
  property: Property;
  value: unknown;
  sql: string;
  meaning: string;
}

/** Hands the ORM a value that it read, as the same object. */
export const readValue = ({ position }: Held, { name }: Property) => ({ $found: [position, name] });

export class Changes {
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
    return other && this.copyOf(other, property);
  }

  copyOf(other: Held, property: Property): Edit {
    const { column } = property;
    const meaning = this.subject.meaning.ofCell(column, cellOf(other.line, this.entity.table, column.name));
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

  /** An ORM may update several rows in one statement. */
  checkJointChange(rows: Held[], { property, value, sql: literal }: Edit) {
    const { subject, entity } = this;
    const { sql, orm, baseline } = subject;
    const { table } = entity;
    const assigned = [property.column.name];
    return subject.check(`change ${entity.name}.${property.name} together`, [entity], async () => {
      await this.load();
      const expected = await changesBySql(subject, baseline, [
        `UPDATE ${sql.table(table)} SET ${sql.name(property.column.name)} = ${literal}
        WHERE ${rows.map(({ line }) => subject.rowSql(entity, line)).join(" OR ")}`,
      ]);
      if (!expected) return undefined;
      const positions = rows.map(({ position }) => position);
      const { changes } = await subject.operate("change", baseline, () =>
        orm.changeAll(positions, { [property.name]: value }),
      );
      const filled = sideEffects(changeOf(expected, table), assigned);
      return compareChanges(subject, changes, expected, { table, assigned, filled });
    });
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

// Law 5: a new object gets its row's key, and a second save updates that row.
import type { Property } from "../../../src/model/entity.js";
import type { Instance } from "../adapter.js";
import { difference } from "../checks/subject.js";
import { inSavepoint, withoutForeignKeys } from "../sql.js";
import { Changes, readValue, type Held } from "./changes.js";
import { changeOf, changesBySql, compareChanges, sideEffects } from "./compare.js";
import { cellOf, type Dump, type Line } from "./dump.js";

export class Inserts extends Changes {
  /** Deletes the rows in SQL, and has the ORM insert them again from the values that it read. */
  async insert(rows: Held[], omitted: Property[], checksForeignKeys = true) {
    const { subject, entity } = this;
    const { orm, sql, dumper } = subject;
    const given = this.properties.filter((property) => !omitted.includes(property));
    const resumed = await dumper.resume(subject.baseline);
    async function deleteAll(statements: string[]) {
      for (const statement of statements) await orm.query(statement);
      return true;
    }
    const deletes = rows.map((row) => this.deleteSql(row));
    const deleted = await (
      checksForeignKeys ? withoutForeignKeys(orm, sql, () => deleteAll(deletes)) : deleteAll(deletes)
    ).catch((error: Error) => subject.skip(error.message));
    if (!deleted) return false;
    const before = await dumper.dump(resumed);
    const names = given.map(({ column }) => sql.name(column.name));
    const insert = `INSERT INTO ${sql.table(entity.table)}`;
    // In one statement, as an ORM may send them. MySQL then gives them all the same time for a default.
    const tuples = rows.map((row) => `(${given.map((property) => this.storedSql(row, property))})`);
    const isBare = given.length === 0 && sql.engine !== "mysql";
    const statements = isBare
      ? rows.map(() => `${insert} DEFAULT VALUES`)
      : [`${insert} (${names}) VALUES ${tuples}`];
    const expected = await changesBySql(subject, before, statements);
    const wanted = changeOf(expected ?? [], entity.table).added;
    const lacksKey = wanted.some((line) =>
      this.key.some(({ column }) => !cellOf(line, entity.table, column.name)),
    );
    if (expected && (wanted.length === 0 || lacksKey)) subject.skip("SQL stores no row with a key");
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
    // A trigger may copy the drawn key, which differs between the two inserts, over a constant default.
    const cellsOf = (name: string) => String(wanted.map((line) => cellOf(line, entity.table, name)));
    const copiesKey = (name: string) =>
      entity.table.hasInsertTrigger &&
      this.key.some((one) => omitted.includes(one) && cellsOf(one.column.name) === cellsOf(name));
    const filled = entity.table.columns
      .filter(({ name, default: usual }) =>
        assigned.includes(name) ? overwritten.includes(name) : usual?.kind !== "literal" || copiesKey(name),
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
        const { orm, sql } = this.subject;
        let outcome = await inSavepoint(orm, () => this.insert(rows, omitted));
        // A row may point at one that was thinned out, or that is to be inserted with it.
        if (outcome === false && /foreign key/i.test(this.subject.reasonToSkip ?? "")) {
          await this.subject.dumper.restore(this.subject.baseline);
          outcome = await withoutForeignKeys(orm, sql, () => this.insert(rows, omitted, false));
        }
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
    const mustBeGiven = ({ primary, column: { default: usual } }: Property) =>
      primary &&
      usual?.kind === "literal" &&
      /^0?$/.test(usual.value) &&
      this.subject.follows("needs-placeholder-keys");
    const defaulted = own.filter(
      (one) =>
        one.column.default &&
        one.column.default.kind !== "null" &&
        one.name !== discriminator &&
        !mustBeGiven(one),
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

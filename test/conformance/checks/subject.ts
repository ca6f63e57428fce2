import type { Column } from "../../../src/catalog/column.js";
import type { Table } from "../../../src/catalog/table.js";
import type { Entity, Property } from "../../../src/model/entity.js";
import { ModelIndex } from "../../../src/targets/shared/model-index.js";
import type { Instance, OwnRule } from "../adapter.js";
import { Dumper, hexSql, without, type Dump, type Line } from "../laws/dump.js";
import { meanings } from "../laws/meaning.js";
import type { Project } from "../project.js";
import type { Session } from "../session.js";
import { inSavepoint, sqlFor } from "../sql.js";

/** What a plain data source says when it cannot keep a law. */
export const plainRefusal = /generated data source/;

/** An error that the harness's own SQL is to blame for, and not a constraint or a trigger. */
const faultyStatement = /syntax|does not exist|doesn't exist|no such (table|column|function)|unknown column/i;

/** What the checks work on, and where they note what is wrong. */
export class Subject {
  readonly problems: string[] = [];
  /** The operations that the models refused in the proper way. */
  readonly refused: string[] = [];
  /** The checks that could not be made. */
  readonly skipped: string[] = [];
  reasonToSkip: string | undefined;
  /** How many operations of each kind were checked. */
  readonly operations: Record<string, number> = {};
  readonly index;
  readonly sql;
  readonly meaning;
  readonly dumper;
  /** The database as it is before each check. */
  baseline!: Dump;
  /** The first rows of each entity that could be read, and how many it has. */
  readonly rows = new Map<Entity, Instance[]>();
  readonly sizes = new Map<Entity, number>();

  constructor(
    readonly project: Project,
    readonly orm: Session,
    tables: Table[],
    readonly isPlain = false,
  ) {
    this.index = new ModelIndex(project.model);
    this.sql = sqlFor(project.model);
    const parsedAsJson = project.model.entities.flatMap(({ table }) =>
      table.columns.filter((column) => project.adapter.parsesAsJson?.(column, table, project.model.database)),
    );
    this.meaning = meanings(this.sql, project.timeZone === "local", parsedAsJson);
    this.dumper = new Dumper(orm, this.sql, tables);
  }

  /** Whether one of the ORM's own rules stands, which only the generated data source with every safeguard overrules. */
  follows(rule: OwnRule) {
    const { adapter, hasEverySafeguard } = this.project;
    const isOverruled = hasEverySafeguard && (!this.isPlain || adapter.target.name !== "typeorm");
    return !isOverruled && adapter.ownRules.includes(rule);
  }

  /** Whether a plain data source, as a warning says, can do no more with the navigation than to join it. */
  mismatchesKeyTypes(navigation: string) {
    const isWarned = this.warningsAbout(navigation).some(({ code }) => code.endsWith("-key-types"));
    return this.isPlain && isWarned && this.follows("mismatches-key-types");
  }

  /** Whether generation warned of the object with a code that ends so. */
  isWarned(object: string, codeEnd: string) {
    return this.project.warnings.some(
      (warning) => warning.object === object && warning.code.endsWith(codeEnd),
    );
  }

  /** The warnings whose message names a member, such as `Order.customer`. */
  warningsAbout(member: string) {
    return this.project.warnings.filter(({ message }) =>
      message.split(/[^\p{ID_Continue}$.]+|\.(?!\S)/u).includes(member),
    );
  }

  /** An ORM has no property for a column that it cannot name. */
  isReachable({ tableId }: Entity, { column }: Property) {
    return !this.isWarned(`${tableId}.${column.name}`, "unreachable-column");
  }

  isWritable(entity: Entity) {
    const isTable = !/foreign|virtual|view/.test(entity.table.kind);
    return isTable && !entity.readOnly && !this.isWarned(entity.tableId, "unwritable-table");
  }

  readonly #properties = new Map<Entity, Property[]>();

  /** Those that the ORM has, with those that a table-per-hierarchy subclass inherits. */
  propertiesOf(entity: Entity) {
    if (!this.#properties.has(entity)) {
      const all = [...(this.index.tableParent(entity)?.properties ?? []), ...entity.properties];
      this.#properties.set(
        entity,
        all.filter((property) => this.isReachable(entity, property)),
      );
    }
    return this.#properties.get(entity)!;
  }

  /** The values of an object, as text that equals `describeLine` of its row. */
  describeObject(entity: Entity, object: Instance, properties = this.propertiesOf(entity)) {
    return properties
      .map(({ name, column }) => `${name}=${this.meaning.ofValue(column, object[name])}`)
      .join(" ");
  }

  describeLine(entity: Entity, line: Line, properties = this.propertiesOf(entity)) {
    const cells = line.split(",");
    const meaningOf = (column: Column) => {
      const hex = cells[entity.table.columns.findIndex(({ name }) => name === column.name)]!;
      return this.meaning.ofCell(column, hex === "-" ? null : Buffer.from(hex, "hex"));
    };
    return properties.map(({ name, column }) => `${name}=${meaningOf(column)}`).join(" ");
  }

  /** SQL that is true of this row alone. It compares the stored text, to which no collation or rounding applies. */
  rowSql(entity: Entity, line: Line, alias = this.sql.name(entity.table.name)) {
    const { key } = this.index.tableParent(entity) ?? entity;
    const cells = line.split(",");
    const columns = this.propertiesOf(entity).filter(({ name }) => key.includes(name));
    const tests = columns.map(({ column }) => {
      const hex = cells[entity.table.columns.findIndex(({ name }) => name === column.name)];
      return `${hexSql(this.sql, column, alias)} = '${hex}'`;
    });
    return `(${tests.join(" AND ")})`;
  }

  /** SQL that is true of the rows of a table-per-hierarchy subclass. */
  classSql(entity: Entity, alias: string) {
    const { inheritance } = entity;
    const root = this.index.tableParent(entity);
    if (!root || inheritance?.strategy !== "table-per-hierarchy") return "1 = 1";
    const { column } = root.properties.find(({ name }) => name === inheritance.discriminator)!;
    return `${alias}.${this.sql.name(column.name)} = ${this.sql.literal(inheritance.value!)}`;
  }

  /** A refusal names its remedy: the generated data source, or a warning that was given for one of the tables. */
  #isRefusal({ message }: Error, entities: Entity[]) {
    const firstLine = message.split("\n    at ")[0]!;
    if (this.isPlain && plainRefusal.test(firstLine)) return true;
    return this.project.warnings.some(
      ({ code, object }) =>
        firstLine.includes(code) && entities.some(({ tableId }) => `${object}.`.startsWith(`${tableId}.`)),
    );
  }

  /** Says that the check under way cannot be made, unless it goes on to make an operation in another way. */
  skip(reason: string) {
    if (faultyStatement.test(reason.split("\n    at ")[0]!))
      throw new Error(`The reference SQL is wrong: ${reason}`);
    this.reasonToSkip = reason;
    return undefined;
  }

  /** Runs one check, undoes what it wrote, and notes the problem that it returns or throws. */
  async check(what: string, entities: Entity[], work: () => Promise<string | undefined>) {
    const operated = () => Object.values(this.operations).reduce((sum, count) => sum + count, 0);
    const before = operated();
    this.reasonToSkip = undefined;
    const problem = await inSavepoint(this.orm, work).catch((error: Error) => {
      if (!this.#isRefusal(error, entities)) return error.message.slice(0, 900);
      this.refused.push(what);
      return undefined;
    });
    await this.dumper.restore(this.baseline);
    if (this.reasonToSkip !== undefined && operated() === before) this.skipped.push(what);
    if (problem) this.problems.push(`${what}: ${problem}`);
  }

  /** Does something through the ORM, and dumps the database after it. What throws must not have written. */
  async operate(kind: string, earlier: Dump, work: () => Promise<unknown>) {
    this.operations[kind] = (this.operations[kind] ?? 0) + 1;
    const before = await this.dumper.resume(earlier);
    const failure = await work().then(
      () => undefined,
      (error: Error) => error,
    );
    // After an error of its own, PostgreSQL answers nothing until the rollback.
    const after = await this.dumper.dump(before).catch((error) => Promise.reject(failure ?? error));
    const changes = this.dumper.changes(before, after);
    if (failure && changes.length > 0) {
      const reason = failure.message
        .split("\n")[0]!
        .replace(plainRefusal, "…")
        .replace(/\w+(-\w+)+/g, "…");
      throw new Error(`It changed ${changes.map(({ table }) => table.name)} and then threw: ${reason}`);
    }
    if (failure) throw failure;
    return { after, changes, hasWritten: before.writes !== after.writes };
  }
}

/** Describes how two lists of lines differ, if they do. */
export function difference(actual: string[], expected: string[]) {
  const [[extra], [missing]] = [without(actual, expected), without(expected, actual)];
  if (extra === undefined && missing === undefined) return undefined;
  const [got, wanted] = [extra, missing].map((line) => line?.split(" ") ?? []);
  const shorten = (own: string[], other: string[]) =>
    own
      .filter((word, at) => at < 2 || !other.includes(word))
      .join(" ")
      .slice(0, 400) || "none";
  return `${actual.length} rows for ${expected.length}; got ${shorten(got!, wanted!)} where ${shorten(wanted!, got!)} was expected`;
}

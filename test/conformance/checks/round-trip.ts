import { inspect } from "node:util";
import type { Entity, Property } from "../../../src/model/entity.js";
import type { Instance } from "../adapter.js";
import { difference, type Subject } from "./subject.js";

/** The database's own text of each row, which shows a loss that reading through the ORM twice would hide. */
async function storedText({ sql, orm }: Subject, entity: Entity, properties: Property[], limit: string) {
  const asText = { postgres: "(%)::text", mysql: "HEX(CONCAT(%))", sqlite: "quote(%)", mssql: "%" }[
    sql.engine
  ];
  const columns = properties.map(
    ({ column }, at) => `${asText.replace("%", () => sql.name(column.name))} AS c${at}`,
  );
  const rows = await orm.query(
    `SELECT ${[...columns, "0 AS c"].join(", ")} FROM ${sql.table(entity.table)} ${limit}`,
  );
  return rows.map((row) => JSON.stringify(row));
}

/** A key that comes from another table, although the database could number it. */
const isSharedKey = ({ table }: Entity, { name, identity }: Property["column"]) =>
  identity === "rowid" && table.foreignKeys.some(({ columns }) => columns.includes(name));

async function roundTrip(subject: Subject, entity: Entity, rows: Instance[]) {
  const { orm, sql } = subject;
  const written = subject.index
    .tableFamily(entity)
    .flatMap(({ properties }) => properties)
    .filter(({ column }) => !column.generated && column.default?.kind !== "sequence")
    .filter(({ column }) => !column.identity || isSharedKey(entity, column))
    .filter((property) => subject.isReachable(entity, property))
    .filter(({ column }) => !subject.isWarned(`${entity.tableId}.${column.name}`, "unwritable-column"));
  const valuesOf = (row: Instance): Instance => ({
    $class: row.$class,
    ...Object.fromEntries(written.filter(({ name }) => name in row).map(({ name }) => [name, row[name]])),
  });
  // A `Date` has only milliseconds, and JSON keeps its value but not its spacing.
  const exact = written.filter(
    ({ name, column }) =>
      !column.type.name.startsWith("json") && !rows.some((row) => row[name] instanceof Date),
  );

  const before = new Set(await storedText(subject, entity, exact, ""));
  await orm.query(`DELETE FROM ${sql.table(entity.table)}`);
  for (const row of rows) await orm.save(valuesOf(row));
  const changed = (await storedText(subject, entity, exact, "LIMIT 100")).find((text) => !before.has(text));
  if (changed) {
    const stored = [...before].map((text) => JSON.parse(text));
    const altered = Object.entries(JSON.parse(changed)).filter(
      ([key, text]) => !stored.some((row) => row[key] === text),
    );
    const list = altered.map(([key, text]) => `${exact[Number(key.slice(1))]!.name} as ${text}`);
    return `stored ${list.join(", ") || changed}, which no row had`;
  }
  const show = (row: Instance) =>
    inspect(valuesOf(row), { depth: null, breakLength: Infinity, sorted: true });
  return difference((await orm.find(entity.name)).map(show), rows.map(show));
}

/** Empties each table, inserts some of its rows again through the ORM, and reads them back. */
export async function checkRoundTrips(subject: Subject) {
  let count = 0;
  for (const [entity, rows] of subject.rows) {
    const isWritable = !entity.readOnly && !/foreign|virtual|view/.test(entity.table.kind);
    if (!isWritable || rows.length === 0 || subject.index.tableParent(entity)) continue;
    const spansTables =
      entity.inheritance?.strategy === "table-per-type" && subject.project.adapter.inheritsTables;
    if (spansTables || subject.isWarned(entity.tableId, "unwritable-table")) continue;
    await subject.check(`write ${entity.name}`, () => roundTrip(subject, entity, rows.slice(0, 3)));
    count++;
  }
  return count;
}

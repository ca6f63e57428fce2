import type { Table } from "../../../src/catalog/table.js";
import type { Session } from "../session.js";
import { withoutForeignKeys, type Sql } from "../sql.js";

const manyRows = 1000;
const keptRows = 100;

/** Deletes the rows after the first hundred that no foreign key points at. */
function deletionSql(sql: Sql, table: Table, tables: Table[]) {
  const [name, own] = [sql.table(table), sql.name(table.name)];
  const key = table.primaryKey!.columns.map(sql.name);
  const last = `SELECT ${key} FROM ${name} ORDER BY ${key} LIMIT 1 OFFSET ${keptRows}`;
  const unreferenced = tables.flatMap((other) =>
    other.foreignKeys
      .filter(({ target }) => sql.table(target) === name)
      .map(({ columns, targetColumns }) => {
        const equal = columns.map((one, at) => `r.${sql.name(one)} = ${own}.${sql.name(targetColumns[at]!)}`);
        return `NOT EXISTS (SELECT 1 FROM ${sql.table(other)} r WHERE ${equal.join(" AND ")})`;
      }),
  );
  const tests = [`(${key}) > (SELECT ${key} FROM (${last}) k)`, ...unreferenced];
  return `DELETE FROM ${name} WHERE ${tests.join(" AND ")}`;
}

/** Shortens the large tables, whose lists would take minutes to load and save. Returns whether there were any. */
export async function thinOut(orm: Session, sql: Sql, tables: Table[]) {
  const sizeOf = async (table: Table) =>
    Number((await orm.query(`SELECT count(*) AS size FROM ${sql.table(table)}`))[0]!.size);
  const large = new Set<Table>();
  for (const table of tables) if (table.primaryKey && (await sizeOf(table)) > manyRows) large.add(table);

  async function thin(table: Table) {
    if (!large.delete(table)) return;
    // Those that point at it go first, which frees its rows.
    for (const other of large) {
      if (other.foreignKeys.some(({ target }) => sql.table(target) === sql.table(table))) await thin(other);
    }
    await withoutForeignKeys(orm, sql, () => orm.query(deletionSql(sql, table, tables)));
  }
  const hasLarge = large.size > 0;
  for (const table of large) await thin(table);
  return hasLarge;
}

import type { Database, Engine } from "../../catalog/catalog.js";
import type { Table } from "../../catalog/table.js";

/** Sequelize deletes these from a name where it should escape them. */
const deleted: Readonly<Record<Engine, RegExp>> = { postgres: /"/, mysql: /`/, sqlite: /`/, mssql: /[[\]']/ };

export function isUnreachableName(name: string, engine: Engine): boolean {
  return deleted[engine].test(name);
}

/** Why Sequelize cannot query the table, if it cannot. */
export function whyUnreachable({ schema, name }: Table, database: Database): string | undefined {
  const isElsewhere = schema !== database.defaultSchema;
  if (isUnreachableName(isElsewhere ? schema + name : name, database.engine)) {
    return "it drops the quote or bracket in its name";
  }
  return isElsewhere && database.engine === "mysql" ? "its mysql dialect stays in one database" : undefined;
}

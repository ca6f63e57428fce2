import type { Table } from "../../src/catalog/table.js";
import type { Model } from "../../src/model/model.js";
import { sqlLiteral } from "../../src/targets/shared/sql-literal.js";
import type { Session } from "./session.js";

/** Writes plain SQL for the model's engine. */
export function sqlFor({ database: { engine } }: Model) {
  const quote = engine === "mysql" ? "`" : '"';
  const name = (text: string) => quote + text.replaceAll(quote, quote + quote) + quote;
  return {
    engine,
    name,
    table: (table: Table) => `${name(table.schema)}.${name(table.name)}`,
    literal: (value: string | number) => sqlLiteral(value, engine),
  };
}

/** Undoes what `work` wrote, unless `keep` is set and it succeeded. */
export async function inSavepoint<Result>(orm: Session, work: () => Promise<Result>, keep = false) {
  await orm.query("SAVEPOINT harness");
  let succeeded = false;
  try {
    const result = await work();
    succeeded = true;
    return result;
  } finally {
    if (!(keep && succeeded)) await orm.query("ROLLBACK TO SAVEPOINT harness");
    await orm.query("RELEASE SAVEPOINT harness");
  }
}

import type { QualifiedName } from "../../src/catalog/table.js";
import type { Model } from "../../src/model/model.js";
import { sqlLiteral } from "../../src/targets/shared/sql-literal.js";
import type { Session } from "./session.js";

export type Sql = ReturnType<typeof sqlFor>;

/** Writes plain SQL for the model's engine. */
export function sqlFor({ database }: Model) {
  const engine = database.engine as "postgres" | "mysql" | "sqlite";
  const quote = engine === "mysql" ? "`" : '"';
  const name = (text: string) => quote + text.replaceAll(quote, quote + quote) + quote;

  /** Text that an ORM might take for a parameter goes in hex. */
  function literal(value: string | number) {
    if (typeof value === "number" || !/[?$\\]/.test(value)) return sqlLiteral(value, engine);
    const hex = Buffer.from(value).toString("hex");
    if (engine === "postgres") return `E'${hex.replace(/../g, "\\x$&")}'`;
    return engine === "mysql" ? `_utf8mb4 x'${hex}'` : `CAST(x'${hex}' AS TEXT)`;
  }

  return {
    engine,
    name,
    table: (table: QualifiedName) => `${name(table.schema)}.${name(table.name)}`,
    literal,
  };
}

let savepoints = 0;

/** Undoes what `work` wrote, unless `keep` is set and it succeeded. */
export async function inSavepoint<Result>(orm: Session, work: () => Promise<Result>, keep = false) {
  const name = `harness_${++savepoints}`;
  await orm.query(`SAVEPOINT ${name}`);
  let succeeded = false;
  try {
    const result = await work();
    succeeded = true;
    return result;
  } finally {
    if (!(keep && succeeded)) await orm.query(`ROLLBACK TO SAVEPOINT ${name}`);
    await orm.query(`RELEASE SAVEPOINT ${name}`);
  }
}

/** Runs `work` with foreign keys unchecked. It is undone if it fails. */
export async function withoutForeignKeys<Result>(orm: Session, { engine }: Sql, work: () => Promise<Result>) {
  const [off, on] = {
    postgres: ["SET session_replication_role = replica", "SET session_replication_role = origin"],
    mysql: ["SET foreign_key_checks = 0", "SET foreign_key_checks = 1"],
    sqlite: ["PRAGMA defer_foreign_keys = ON", "PRAGMA defer_foreign_keys = OFF"],
  }[engine];
  await orm.query(off!);
  try {
    return await inSavepoint(orm, work, true);
  } finally {
    await orm.query(on!);
  }
}

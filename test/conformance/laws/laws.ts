import mysql from "mysql2/promise";
import { isExhaustive } from "../../support/full-run.js";
import { Subject } from "../checks/subject.js";
import type { Project } from "../project.js";
import type { Session } from "../session.js";
import { inSavepoint, sqlFor } from "../sql.js";
import { checkLinks } from "./links.js";
import { checkNavigation, checkRows, joinedRows, mappedNavigations } from "./reads.js";
import { seed } from "./seed.js";
import { thinOut } from "./thin-out.js";
import { checkWrites } from "./writes.js";

/** From this many entities on, each write is tried on one row of a table and not on five. */
const largeSchema = 25;

/** Every entity is read. Where there are more than `whole`, only a share is navigated and written, unless the run is exhaustive. */
const mostEntities = { whole: 50, generated: 25, plain: 12 };

/** Foreign keys are checked. Checks are not, since made-up values would not pass them. */
function settingsOf({ model: { database } }: Project) {
  if (database.engine === "sqlite")
    return ["PRAGMA foreign_keys = ON", "PRAGMA ignore_check_constraints = ON"];
  if (database.engine !== "mysql") return ["SET jit = off"];
  const checks = database.product === "MariaDB" ? ["SET check_constraint_checks = 0"] : [];
  return ["SET group_concat_max_len = 60000000", ...checks];
}

/** MariaDB 10.11 crashes after a rollback to a savepoint in an InnoDB full-text index, so the laws go without. */
function fullTextSql({ model, catalog }: Project) {
  const sql = sqlFor(model);
  const tables = catalog.tables.filter(
    (table) => catalog.product === "MariaDB" && table.storageEngine === "InnoDB",
  );
  return tables.flatMap((table) =>
    table.indexes
      .filter(({ method }) => method === "fulltext")
      .map(({ name, parts }) => {
        const index = `${sql.name(name!)} ON ${sql.table(table)}`;
        const columns = parts.map(({ column }) => sql.name(column!));
        return {
          drop: `DROP INDEX ${index}`,
          create: `CREATE FULLTEXT INDEX IF NOT EXISTS ${index} (${columns})`,
        };
      }),
  );
}

/** Puts back what the laws took out of the database, once their transaction has ended. */
export async function restoreIndexes(project: Project) {
  for (const { create } of fullTextSql(project)) {
    const connection = await mysql.createConnection(project.url);
    await connection.query(create).finally(() => connection.end());
  }
}

export interface LawOptions {
  /** The ORM is set up as a user's own data source would be. */
  isPlain?: boolean;
  readsOnly?: boolean;
}

/** Starts the transaction, fills the tables, checks the six laws of rows, and takes its rows out again. */
export async function checkLaws(project: Project, orm: Session, { isPlain, readsOnly }: LawOptions = {}) {
  const { model, catalog } = project;
  const sql = sqlFor(model);
  const tables = catalog.tables.filter(({ kind }) => !/foreign|view/.test(kind));
  const subject = new Subject(project, orm, tables, isPlain);
  await orm.begin([...fullTextSql(project).map(({ drop }) => drop), ...settingsOf(project)]);
  return inSavepoint(orm, async () => {
    const unseeded = await seed(
      orm,
      sql,
      project,
      tables,
      !project.hasEverySafeguard && subject.follows("reads-skipped-hour-late"),
    );
    for (const view of catalog.tables.filter(({ kind }) => kind === "materialized-view")) {
      await orm.query(`REFRESH MATERIALIZED VIEW ${sql.table(view)}`);
    }
    subject.baseline = await subject.dumper.start();
    await checkRows(subject);
    if (!isExhaustive && (await thinOut(orm, sql, tables))) {
      subject.baseline = await subject.dumper.dump();
      await checkRows(subject);
    }
    const isLarge = model.entities.length >= largeSchema;
    const most = isPlain ? mostEntities.plain : mostEntities.generated;
    const { size } = subject.rows;
    const step = isExhaustive || size <= mostEntities.whole ? 1 : Math.ceil(size / most);
    const share = new Set([...subject.rows.keys()].filter((_, at) => at % step === (isPlain ? step - 1 : 0)));
    const navigations = (await mappedNavigations(subject)).filter(({ entity }) => share.has(entity));
    for (const mapped of navigations) {
      const joined = await joinedRows(subject, mapped.entity, mapped.navigation);
      await checkNavigation(subject, mapped, joined);
      if (!readsOnly && !subject.mismatchesKeyTypes(mapped.what))
        await checkLinks(subject, mapped, joined, isLarge);
    }
    const written = [...share].filter((entity) => !readsOnly && subject.isWritable(entity));
    for (const entity of written) await checkWrites(subject, entity, isLarge);
    const counts = { entities: subject.rows.size, navigations: navigations.length, written: written.length };
    return { subject, unseeded, counts };
  });
}

import { Subject } from "../checks/subject.js";
import type { Project } from "../project.js";
import type { Session } from "../session.js";
import { inSavepoint, sqlFor } from "../sql.js";
import { checkLinks } from "./links.js";
import { checkNavigation, checkRows, joinedRows, mappedNavigations } from "./reads.js";
import { seed } from "./seed.js";
import { checkWrites } from "./writes.js";

/** From this many entities on, each write is tried on one row of a table and not on five. */
const largeSchema = 25;

/** Foreign keys are checked. Checks are not, since made-up values would not pass them. */
function settingsOf({ model: { database } }: Project) {
  if (database.engine === "sqlite")
    return ["PRAGMA foreign_keys = ON", "PRAGMA ignore_check_constraints = ON"];
  if (database.engine !== "mysql") return ["SET jit = off"];
  const checks = database.product === "MariaDB" ? ["SET check_constraint_checks = 0"] : [];
  return ["SET group_concat_max_len = 60000000", ...checks];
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
  await orm.begin(settingsOf(project));
  return inSavepoint(orm, async () => {
    const unseeded = await seed(orm, sql, model, tables);
    for (const view of catalog.tables.filter(({ kind }) => kind === "materialized-view")) {
      await orm.query(`REFRESH MATERIALIZED VIEW ${sql.table(view)}`);
    }
    subject.baseline = await subject.dumper.start();
    await checkRows(subject);
    const isLarge = model.entities.length >= largeSchema;
    const navigations = await mappedNavigations(subject);
    for (const mapped of navigations) {
      const joined = await joinedRows(subject, mapped.entity, mapped.navigation);
      await checkNavigation(subject, mapped, joined);
      if (!readsOnly) await checkLinks(subject, mapped, joined, isLarge);
    }
    const written = [...subject.rows.keys()].filter((entity) => !readsOnly && subject.isWritable(entity));
    for (const entity of written) await checkWrites(subject, entity, isLarge);
    const counts = { entities: subject.rows.size, navigations: navigations.length, written: written.length };
    return { subject, unseeded, counts };
  });
}

import * as sql from "./queries.js";
import type { Catalog, Database } from "../../catalog/catalog.js";
import { tableId } from "../../catalog/table-id.js";
import { codeOf, messageOf } from "../../diagnostics/message-of.js";
import { TablewrightError } from "../../diagnostics/tablewright-error.js";
import { warning } from "../../diagnostics/warning.js";
import type { CatalogReader, ReadOptions, Session } from "../catalog-reader.js";
import { assembleCatalog } from "../shared/assemble-catalog.js";
import { onlyRow } from "../shared/rows.js";
import { columnsQuery } from "./queries.js";
import type { ColumnRow, StatementRow, TableRow } from "./rows.js";
import { tablesOf } from "./tables.js";

export interface ColumnsRead {
  readonly columns: readonly ColumnRow[];
  /** Why each view or virtual table that could not be read failed. */
  readonly failures: ReadonlyMap<string, string>;
}

/** A fault of the object's own SQL, as against a locked, damaged or vanished file. */
function isFaultOfObject(error: unknown): boolean {
  const cause = error instanceof Error ? error.cause : undefined;
  return (codeOf(error) ?? codeOf(cause))?.startsWith("SQLITE_ERROR") === true;
}

/**
 * One broken view, or one virtual table whose module is missing, fails the query for all. The batch is then
 * halved until the culprits stand alone, so a sound database takes two queries.
 */
async function readColumns(session: Session, statements: readonly StatementRow[]): Promise<ColumnsRead> {
  const read = (batch: readonly StatementRow[]): Promise<ColumnRow[]> =>
    session.query(columnsQuery, [JSON.stringify(batch.map((table) => table.name))]);

  const tables = statements.filter(({ type }) => type !== "index");
  const found = [await read(tables.filter(({ rootPage }) => rootPage !== 0))];
  const failures = new Map<string, string>();
  const batches = [tables.filter(({ rootPage }) => rootPage === 0)];
  for (const batch of batches) {
    try {
      found.push(await read(batch));
    } catch (error) {
      const [first] = batch;
      if (first === undefined || !isFaultOfObject(error)) throw error;
      const half = Math.ceil(batch.length / 2);
      if (batch.length === 1) failures.set(first.name, messageOf(error));
      else batches.push(batch.slice(0, half), batch.slice(half));
    }
  }
  return { columns: found.flat(), failures };
}

const schema = "main";
const attempts = 5;

async function readOnce(session: Session, options: ReadOptions): Promise<Catalog> {
  const { version } = await onlyRow<{ version: string }>(session, sql.versionQuery);
  const database: Database = { engine: "sqlite", product: "SQLite", version, defaultSchema: schema };
  const isSelected = options.selectSchemas?.([schema], schema).includes(schema) ?? true;

  const statements = isSelected ? await session.query<StatementRow>(sql.statementsQuery) : [];
  const { columns, failures } = await readColumns(session, statements);
  const listed = isSelected ? await session.query<TableRow>(sql.tablesQuery) : [];
  const ordinary = JSON.stringify(listed.filter(({ kind }) => kind === "table").map(({ name }) => name));
  const tables = tablesOf({
    tables: listed.filter(({ name }) => !failures.has(name)),
    statements,
    columns,
    indexParts: await session.query(sql.indexPartsQuery, [ordinary]),
    foreignKeyParts: await session.query(sql.foreignKeyPartsQuery, [ordinary]),
    triggers: await session.query(sql.triggersQuery),
  });
  const warnings = [...failures].map(([name, reason]) =>
    warning(
      "unreadable-table",
      tableId(database, { schema, name }),
      `Left out, because its columns cannot be read: ${reason}`,
    ),
  );
  return assembleCatalog({ ...database, schemas: [schema], tables, enums: [], warnings });
}

async function schemaVersion(session: Session): Promise<number> {
  return (await onlyRow<{ changes: number }>(session, sql.schemaVersionQuery)).changes;
}

/** A transaction would lock writers out meanwhile. Instead the reading starts over if the schema changed. */
export const readCatalog: CatalogReader = async (session, options) => {
  for (let attempt = 0; attempt < attempts; attempt++) {
    const before = await schemaVersion(session);
    const catalog = await readOnce(session, options);
    if ((await schemaVersion(session)) === before) return catalog;
  }
  throw new TablewrightError("The schema kept changing while it was read.", {
    hint: "Run again when the migration has finished.",
  });
};

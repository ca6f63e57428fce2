import type { Catalog, Database } from "../../catalog/catalog.js";
import { tableId } from "../../catalog/table-id.js";
import { TablewrightError } from "../../diagnostics/tablewright-error.js";
import { warning } from "../../diagnostics/warning.js";
import type { CatalogReader, ReadOptions } from "../catalog-reader.js";
import type { Session } from "../session.js";
import { assembleCatalog } from "../shared/assemble-catalog.js";
import { onlyRow } from "../shared/only-row.js";
import * as sql from "./queries.js";
import { readColumns } from "./read-columns.js";
import type { StatementRow, TableRow } from "./rows.js";
import { tablesOf } from "./tables.js";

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

import type { Database } from "../../catalog/catalog.js";
import type { CatalogReader, Session } from "../catalog-reader.js";
import { assembleCatalog } from "../shared/assemble-catalog.js";
import { onlyRow } from "../shared/rows.js";
import * as sql from "./queries.js";
import type { CatalogRows, SchemaRow, ServerRow } from "./rows.js";
import { tablesOf } from "./tables.js";
import { warningsOf } from "./warnings.js";

async function readRows(session: Session, filter: sql.QueryFilter): Promise<CatalogRows> {
  return {
    tables: await session.query(sql.tablesQuery(filter)),
    columns: await session.query(sql.columnsQuery(filter)),
    types: await session.query(sql.typesQuery),
    indexParts: await session.query(sql.indexPartsQuery(filter)),
    foreignKeyParts: await session.query(sql.foreignKeyPartsQuery(filter)),
    checks: await session.query(sql.checksQuery(filter)),
    comments: await session.query(sql.commentsQuery),
    triggers: await session.query(sql.triggersQuery),
  };
}

export const readCatalog: CatalogReader = async (session, options) => {
  const server = await onlyRow<ServerRow>(session, sql.serverQuery);
  // A login whose default schema does not exist has none, and its names are looked up in `dbo`.
  const defaultSchema = server.defaultSchema ?? "dbo";
  const database: Database = {
    engine: "mssql",
    product: "SQL Server",
    version: server.version,
    defaultSchema,
  };

  const schemaRows = await session.query<SchemaRow>(sql.schemasQuery);
  const schemas = schemaRows.map(({ name }) => name).sort();
  const selected = new Set(options.selectSchemas?.(schemas, defaultSchema) ?? schemas);
  const schemaIds = schemaRows.filter(({ name }) => selected.has(name)).map(({ id }) => id);

  const rows = await readRows(session, { server, schemaIds });
  return assembleCatalog({
    ...database,
    schemas,
    tables: tablesOf(rows, server.collation).filter((table) => table.columns.length > 0),
    enums: [],
    warnings: warningsOf(database, rows),
  });
};

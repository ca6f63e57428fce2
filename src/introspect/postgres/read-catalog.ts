import type { Catalog, Database, EnumType } from "../../catalog/catalog.js";
import type { QualifiedName } from "../../catalog/table.js";
import { TablewrightError } from "../../diagnostics/tablewright-error.js";
import type { CatalogReader, ReadOptions, Session } from "../catalog-reader.js";
import { assembleCatalog } from "../shared/assemble-catalog.js";
import { defined } from "../shared/defined.js";
import { onlyRow } from "../shared/rows.js";
import * as sql from "./queries.js";
import type { CatalogRows, ColumnRow, ServerRow, TableRow, TypeRow } from "./rows.js";
import { tablesOf } from "./tables.js";
import { warningsOf } from "./warnings.js";

const oldestVersion = 10;

async function readRows(session: Session, version: number, schemas: readonly string[]): Promise<CatalogRows> {
  const tables = await session.query<TableRow>(sql.tablesQuery, [schemas]);
  const ids = tables.map((table) => table.id);
  const partitioned = tables.filter((table) => table.kind === "p").map((table) => table.id);
  const columns = await session.query<ColumnRow>(sql.columnsQuery(version), [ids]);
  const usedTypes = [...new Set(columns.map((column) => column.type))];
  return {
    tables,
    columns,
    comments: await session.query(sql.commentsQuery),
    sequences: await session.query(sql.sequencesQuery),
    types: await session.query(sql.typesQuery, [usedTypes, schemas]),
    indexes: await session.query(sql.indexesQuery(version), [ids]),
    constraints: await session.query(sql.constraintsQuery(version), [ids]),
    partitionKeys: await session.query(sql.partitionKeysQuery(version), [partitioned]),
    triggers: await session.query(sql.triggersQuery, [ids]),
    rules: await session.query(sql.rulesQuery),
  };
}

function enumsOf(types: readonly TypeRow[]): EnumType[] {
  return types.flatMap(({ schema, name, labels, comment }) =>
    labels ? [defined({ schema, name, values: labels, comment: comment ?? undefined })] : [],
  );
}

async function readSnapshot(session: Session, options: ReadOptions): Promise<Catalog> {
  const { versionNumber, defaultSchema } = await onlyRow<ServerRow>(session, sql.serverQuery);
  const major = Math.floor(versionNumber / 10_000);
  if (major < oldestVersion) {
    throw new TablewrightError(`The server is PostgreSQL ${major}, whose catalog cannot be read.`, {
      hint: `Restore its schema into PostgreSQL ${oldestVersion} or later, and read that.`,
    });
  }
  const version = `${major}.${versionNumber % 10_000}`;
  const database: Database = { engine: "postgres", product: "PostgreSQL", version, defaultSchema };

  await session.query(sql.settingsQuery, [defaultSchema]);
  const schemas = (await session.query<{ name: string }>(sql.schemasQuery)).map(({ name }) => name).sort();
  const rows = await readRows(session, major, options.selectSchemas?.(schemas, defaultSchema) ?? schemas);
  const namesakes = await session.query<QualifiedName>(sql.namesakesQuery, [
    rows.tables.map(({ id }) => id),
    rows.tables.map(({ name }) => name),
  ]);
  return assembleCatalog({
    ...database,
    schemas,
    tables: tablesOf(rows),
    namesakes,
    enums: enumsOf(rows.types),
    warnings: warningsOf(database, rows),
  });
}

export const readCatalog: CatalogReader = async (session, options) => {
  await session.query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
  try {
    return await readSnapshot(session, options);
  } finally {
    // Nothing was written, and a failure here would hide the error that lost the connection.
    await session.query("ROLLBACK").catch(() => undefined);
  }
};

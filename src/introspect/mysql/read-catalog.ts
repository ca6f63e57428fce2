import type { Database } from "../../catalog/catalog.js";
import { TablewrightError } from "../../diagnostics/tablewright-error.js";
import type { CatalogReader } from "../catalog-reader.js";
import { assembleCatalog } from "../shared/assemble-catalog.js";
import { onlyRow } from "../shared/rows.js";
import { nameLookup } from "../shared/resolve-targets.js";
import { confirmDefaults } from "./confirm-defaults.js";
import { grantWarnings } from "./grant-warnings.js";
import { schemasQuery, serverQuery, settingsQuery } from "./queries.js";
import { decodingBytes, readRows } from "./read-rows.js";
import type { ServerRow } from "./rows.js";
import { serverOf } from "./server.js";
import { tablesOf } from "./tables.js";
import { warningsOf } from "./warnings.js";

const systemSchemas = new Set(["information_schema", "mysql", "performance_schema", "sys"]);

function noDatabaseError(schemas: readonly string[]): TablewrightError {
  return new TablewrightError("The connection string names no database.", {
    hint: `Add one, as in mysql://user@host/shop, or pass --schema. The login can see: ${schemas.join(", ") || "none"}.`,
  });
}

export const readCatalog: CatalogReader = async (connection, options) => {
  await connection.query(settingsQuery);
  const session = decodingBytes(connection);
  const { version: banner, database: current } = await onlyRow<ServerRow>(session, serverQuery);
  const server = serverOf(banner);

  const all = (await session.query<{ name: string }>(schemasQuery)).map(({ name }) => name).sort();
  // Where the server ignores the case of names, `DATABASE()` may be spelled as the user typed it.
  const defaultSchema = nameLookup(all, String, (name) => name.toLowerCase())(current ?? "") ?? current ?? "";
  const schemas = all.filter((name) => name === defaultSchema || !systemSchemas.has(name));
  if (current === null && !options.selectSchemas) throw noDatabaseError(schemas);
  const selected = options.selectSchemas?.(schemas, defaultSchema) ?? [defaultSchema];

  const database: Database = {
    engine: "mysql",
    product: server.product,
    version: server.version,
    defaultSchema,
  };
  const rows = await readRows(session, server, selected);
  const tables = await confirmDefaults(session, server, tablesOf(rows, server));
  return assembleCatalog({
    ...database,
    schemas,
    tables: tables.filter((table) => table.columns.length > 0),
    enums: [],
    warnings: [...warningsOf(database, tables), ...grantWarnings(database, rows, tables)],
  });
};

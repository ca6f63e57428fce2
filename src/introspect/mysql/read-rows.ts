import type { Session } from "../catalog-reader.js";
import { qualifiedKey } from "../shared/resolve-targets.js";
import * as sql from "./queries.js";
import type { CatalogRows, CheckRow } from "./rows.js";
import type { Server } from "./server.js";

/** MySQL 8 sends some text of its catalog as bytes. */
export function decodingBytes(session: Session): Session {
  return {
    async query<Row>(statement: string, parameters?: readonly unknown[]) {
      const rows = await session.query<Record<string, unknown>>(statement, parameters);
      for (const row of rows) {
        for (const field in row) {
          const value = row[field];
          if (Buffer.isBuffer(value)) row[field] = value.toString();
        }
      }
      return rows as Row[];
    },
    close: () => session.close(),
  };
}

type Read = <Row extends { readonly schema: string }>(query: sql.SchemaQuery) => Promise<Row[]>;

async function readChecks(read: Read, server: Server): Promise<CheckRow[]> {
  if (!server.hasChecks) return [];
  if (server.product === "MariaDB") return read(sql.mariaDbChecksQuery);
  const clauseRows = await read<Pick<CheckRow, "schema" | "name" | "clause">>(sql.checkClausesQuery);
  const clauses = new Map(clauseRows.map((row) => [qualifiedKey(row), row.clause]));
  const owners = await read<Omit<CheckRow, "clause">>(sql.checkOwnersQuery);
  return owners.flatMap((owner) => {
    const clause = clauses.get(qualifiedKey(owner));
    return clause === undefined ? [] : [{ ...owner, clause }];
  });
}

export async function readRows(
  session: Session,
  server: Server,
  schemas: readonly string[],
): Promise<CatalogRows> {
  const wanted = new Set(schemas);
  const read: Read = async <Row extends { readonly schema: string }>(query: sql.SchemaQuery) => {
    const rows = schemas.length === 0 ? [] : await session.query<Row>(query(schemas.length), schemas);
    // The server may compare without case, while `Shop` and `shop` are two databases.
    return rows.filter((row) => wanted.has(row.schema));
  };
  return {
    tables: await read(sql.tablesQuery),
    columns: await read(sql.columnsQuery(server)),
    indexParts: await read(sql.indexPartsQuery(server)),
    foreignKeyParts: await read(sql.foreignKeyPartsQuery),
    actions: await read(sql.actionsQuery),
    checks: await readChecks(read, server),
    triggers: await read(sql.triggersQuery),
    tableGrants: await read(sql.tableGrantsQuery),
    columnGrants: await read(sql.columnGrantsQuery),
    privileges: await session.query(sql.ownPrivilegesQuery),
  };
}

import type { Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";
import { codeOf } from "../../diagnostics/message-of.js";
import type { Session } from "../catalog-reader.js";
import { storedDefaultsQuery } from "./queries.js";
import type { Server } from "./server.js";

// The catalog is text in three-byte UTF-8, and has `?` for an emoji. MySQL 5.7 ends a binary default at the first
// byte that is no such text, and MySQL 8 at the first zero byte. Nothing marks the loss.

const isBinary = ({ type }: Column): boolean => /^(var)?binary$/.test(type.name);

/** The bytes of a constant default, as the catalog gives them. */
function listedBytes({ default: given }: Column): Buffer | undefined {
  if (given?.kind === "literal") return Buffer.from(given.value);
  const isHexadecimal = given?.kind === "expression" && /^0x[\dA-F]+$/i.test(given.sql);
  return isHexadecimal ? Buffer.from(given.sql.slice(2), "hex") : undefined;
}

function isDoubtful(column: Column, table: Table, listed: Buffer, server: Server): boolean {
  if (isBinary(column)) return !server.printsDefaultsAsSql && listed.length !== column.type.length;
  const holdsEmoji = /^utf(8mb4|16|32)/.test(column.charset ?? table.charset ?? "");
  return holdsEmoji && /^((var)?char|enum|set)$/.test(column.type.name) && listed.includes("?");
}

function isSame({ type }: Column, listed: Buffer, stored: string | null | undefined): boolean {
  const padded = type.name === "binary" ? Buffer.concat([listed], Number(type.length)) : listed;
  return padded.toString("hex") === stored?.toLowerCase();
}

/** The server refused the statement, as against a connection that was lost or ran out of time. */
function isRefusal(error: unknown): boolean {
  return codeOf(error)?.startsWith("ER_") === true;
}

/** Asks the server for the defaults that the catalog may have damaged. Those it does not confirm become unknown. */
export async function confirmDefaults(session: Session, server: Server, tables: Table[]): Promise<Table[]> {
  const doubts = tables.flatMap((table) =>
    table.columns.flatMap((column) => {
      const listed = listedBytes(column);
      return listed && isDoubtful(column, table, listed, server) ? [{ table, column, listed }] : [];
    }),
  );
  if (doubts.length === 0) return tables;

  const query = storedDefaultsQuery(
    doubts.map(({ table, column }) => ({ table, column: column.name, isText: !isBinary(column) })),
  );
  const [stored] = await session.query<Record<string, string | null>>(query).catch((error: unknown) => {
    if (isRefusal(error)) return [];
    throw error;
  });
  const lost = new Set(
    doubts
      .filter(({ column, listed }, position) => !isSame(column, listed, stored?.[position]))
      .map(({ column }) => column),
  );
  return tables.map((table) => ({
    ...table,
    columns: table.columns.map((column) =>
      lost.has(column) ? { ...column, default: { kind: "unknown" } } : column,
    ),
  }));
}

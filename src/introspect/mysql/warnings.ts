import type { Database } from "../../catalog/catalog.js";
import type { Column } from "../../catalog/column.js";
import { tableId } from "../../catalog/table-id.js";
import type { Table } from "../../catalog/table.js";
import { warning, type Warning } from "../../diagnostics/warning.js";

/** The catalog is in three-byte UTF-8, and puts `?` for an emoji. One that follows a word is taken as meant. */
function mayHaveLostText(column: Column, table: Table): boolean {
  const texts = [
    ...(column.type.values ?? []),
    column.default?.kind === "literal" ? column.default.value : "",
  ];
  const holdsEmoji = /^utf(8mb4|16|32)/.test(column.charset ?? table.charset ?? "");
  return holdsEmoji && texts.some((text) => /(^|\s)\?/.test(text));
}

function lossIn(column: Column, table: Table): string | undefined {
  if (column.default?.kind === "unknown") {
    return (
      "Its default is left out of the mapping, as it may have an emoji or a byte that the server's catalog cannot hold. " +
      "The server still applies it."
    );
  }
  if (!mayHaveLostText(column, table)) return undefined;
  return (
    `A "?" in its default or labels may stand for an emoji or a byte that the server's catalog cannot hold. ` +
    "Compare the mapping with SHOW CREATE TABLE."
  );
}

function tableWarnings(id: string, table: Table): Warning[] {
  if (table.columns.length === 0) {
    const causes =
      table.kind === "view"
        ? "It uses something that is missing, or that its definer or this login may not read."
        : "Its storage engine cannot open it, or this login may not read it.";
    return [
      warning("unreadable-table", id, `Left out, because the server lists no columns for it. ${causes}`),
    ];
  }
  return table.columns.flatMap((column) => {
    const loss = lossIn(column, table);
    return loss ? [warning("lossy-catalog-text", `${id}.${column.name}`, loss)] : [];
  });
}

export function warningsOf(database: Database, tables: readonly Table[]): Warning[] {
  return tables.flatMap((table) => tableWarnings(tableId(database, table), table));
}

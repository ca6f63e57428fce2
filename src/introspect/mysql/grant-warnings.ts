import type { Database } from "../../catalog/catalog.js";
import { tableId } from "../../catalog/table-id.js";
import type { Table } from "../../catalog/table.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import type { CatalogRows } from "./rows.js";

function schemasOf(rows: readonly { readonly schema: string }[]): string[] {
  return [...new Set(rows.map((row) => row.schema))];
}

function hiddenActions(tables: readonly Table[]): Warning[] {
  const affected = tables.filter((table) => table.foreignKeys.some((key) => key.onDelete === undefined));
  return schemasOf(affected).map((schema) =>
    warning(
      "hidden-referential-actions",
      schema,
      "This login cannot see ON DELETE and ON UPDATE of foreign keys, so the mapping leaves them out. " +
        "Grant it REFERENCES on the database.",
    ),
  );
}

/** MariaDB shows checks only to a login with a grant on the whole database. */
function hiddenChecks(rows: CatalogRows): Warning[] {
  const seen = new Set(schemasOf([...rows.checks, ...rows.actions]));
  const affected = [...rows.tableGrants, ...rows.columnGrants].filter((row) => !seen.has(row.schema));
  return schemasOf(affected).map((schema) =>
    warning(
      "hidden-checks",
      schema,
      "With grants on single tables this login cannot see checks, and takes JSON columns for text. " +
        "Grant it REFERENCES on the database.",
    ),
  );
}

function hiddenColumns(database: Database, rows: CatalogRows): Warning[] {
  const ids = new Set(
    rows.columnGrants.map(({ schema, table }) => tableId(database, { schema, name: table })),
  );
  return [...ids].map((id) =>
    warning(
      "hidden-columns",
      id,
      "This login was granted single columns, and may not see the others or their keys. " +
        "Grant it SELECT on the table.",
    ),
  );
}

function isLike(name: string, pattern: string): boolean {
  const source = pattern.replace(/\\?[^]/gu, (part) => {
    if (part === "%" || part === "_") return part === "%" ? ".*" : ".";
    return part.replace(/^\\(?=.)/, "").replace(/[$()*+.?[\\\]^{|}]/, "\\$&");
  });
  return new RegExp(`^${source}$`, "isu").test(name);
}

/** Whether a part of the key is neither numbered by the server nor taken from another row. */
function mayHaveTriggeredKey({ primaryKey, columns, foreignKeys }: Table): boolean {
  return columns.some(
    ({ name, identity }) =>
      primaryKey?.columns.includes(name) &&
      !identity &&
      !foreignKeys.some((key) => key.columns.includes(name)),
  );
}

/** The catalog does not show privileges that come through a role, so a login without one of its own is trusted. */
function hiddenTriggers({ product }: Database, rows: CatalogRows, tables: readonly Table[]): Warning[] {
  const revealing = product === "MariaDB" ? ["TRIGGER", "INSERT", "UPDATE", "DELETE"] : ["TRIGGER"];
  const has = (schema: string, privileges: readonly string[]): boolean =>
    rows.privileges.some((row) => privileges.includes(row.privilege) && isLike(schema, row.schemas));
  const seen = schemasOf(rows.triggers);
  return schemasOf(tables.filter(mayHaveTriggeredKey))
    .filter((schema) => !seen.includes(schema) && has(schema, ["SELECT"]) && !has(schema, revealing))
    .map((schema) =>
      warning(
        "hidden-triggers",
        schema,
        "This login cannot see triggers, so the mapping assumes that none fills a key. " +
          "If one does, read the database with a login that has the TRIGGER privilege.",
      ),
    );
}

/** What the catalog keeps from this login without a word. */
export function grantWarnings(database: Database, rows: CatalogRows, tables: readonly Table[]): Warning[] {
  return [
    ...hiddenActions(tables),
    ...(database.product === "MariaDB" ? hiddenChecks(rows) : []),
    ...hiddenColumns(database, rows),
    ...hiddenTriggers(database, rows, tables),
  ];
}

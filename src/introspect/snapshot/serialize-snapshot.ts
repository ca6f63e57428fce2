import type { Catalog } from "../../catalog/catalog.js";
import { TablewrightError } from "../../diagnostics/tablewright-error.js";
import { mebibyte } from "../../files/read-text-file.js";
import { formatName, formatVersion, maxSnapshotBytes } from "./format.js";

/** The keys that a reader looks for first. The others follow by code unit. */
const leadingKeys = new Map(
  ["format", "formatVersion", "engine", "product", "version", "defaultSchema", "schemas"]
    .concat(["schema", "name", "kind", "type", "columns", "primaryKey"])
    .map((key, rank) => [key, rank]),
);

function entriesOf(object: object): [string, unknown][] {
  const rank = (key: string): number => leadingKeys.get(key) ?? leadingKeys.size;
  return Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => rank(a) - rank(b) || (a < b ? -1 : 1));
}

function onOneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(onOneLine).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const members = entriesOf(value).map(([key, member]) => `"${key}": ${onOneLine(member)}`);
  return `{ ${members.join(", ")} }`;
}

/** Gives each column, index, constraint and row a line of its own, so that a diff shows just what changed. */
function onLines(object: object, indent: string): string {
  const inner = `${indent}  `;
  const members = entriesOf(object).map(([key, value]) => {
    if (!Array.isArray(value) || value.length === 0) return `${inner}"${key}": ${onOneLine(value)}`;
    const items = value.map(
      (item) =>
        `${inner}  ${key === "tables" || key === "lookups" ? onLines(item, `${inner}  `) : onOneLine(item)}`,
    );
    return `${inner}"${key}": [\n${items.join(",\n")}\n${inner}]`;
  });
  return `{\n${members.join(",\n")}\n${indent}}`;
}

/** MySQL's schemas are the server's other databases, which are no business of this one's snapshot. */
function ownSchemas({ engine, schemas, defaultSchema, tables }: Catalog): readonly string[] {
  if (engine !== "mysql") return schemas;
  const used = new Set(
    tables.flatMap((table) => [table.schema, ...table.foreignKeys.map((key) => key.target.schema)]),
  );
  return schemas.filter((schema) => schema === defaultSchema || used.has(schema));
}

/** The text of a snapshot. The same catalog gives the same bytes, and nothing tells how it was reached. */
export function serializeSnapshot(catalog: Catalog): string {
  const warnings = catalog.warnings.filter(({ code }) => !code.startsWith("connection-"));
  const snapshot = { format: formatName, formatVersion, ...catalog, schemas: ownSchemas(catalog), warnings };
  const text = `${onLines(snapshot, "")}\n`;
  if (Buffer.byteLength(text) > maxSnapshotBytes) {
    throw new TablewrightError(
      `The snapshot would be larger than the limit of ${maxSnapshotBytes / mebibyte} MiB.`,
      {
        hint: "Save one snapshot for each schema, with --schema.",
      },
    );
  }
  return text;
}

import { z } from "zod";
import type { Catalog } from "../../catalog/catalog.js";
import { tableId } from "../../catalog/table-id.js";
import type { QualifiedName, Table } from "../../catalog/table.js";
import { compareText } from "../../collections/order.js";
import { messageOf } from "../../diagnostics/message-of.js";
import { TablewrightError } from "../../diagnostics/tablewright-error.js";
import { readTextFile } from "../../files/read-text-file.js";
import type { ReadOptions } from "../catalog-reader.js";
import { defined, nonEmpty } from "../shared/defined.js";
import { catalogSchema } from "./catalog-schema.js";
import { formatName, formatVersion, maxSnapshotBytes } from "./format.js";
import { fromFormat1 } from "./migrate.js";

function inTable(table: Table): string | undefined {
  const columns = new Set<string>();
  for (const { name } of table.columns) {
    if (columns.has(name)) return `has the column "${name}" twice`;
    columns.add(name);
  }
  const missing = [
    ...(table.primaryKey?.columns ?? []),
    ...table.foreignKeys.flatMap((key) => key.columns),
    ...table.indexes.flatMap((index) => index.parts.flatMap((part) => part.column ?? [])),
  ].find((name) => !columns.has(name));
  return missing === undefined
    ? undefined
    : `has a key or an index on "${missing}", which is none of its columns`;
}

/** What a merge or an edit by hand can break while every value keeps its shape. */
function findInconsistency(catalog: Catalog): string | undefined {
  const ids = new Set<string>();
  for (const table of catalog.tables) {
    const id = tableId(catalog, table);
    const problem = ids.has(id) ? "is there twice" : inTable(table);
    if (problem !== undefined) return `the table ${id} ${problem}`;
    ids.add(id);
  }
  return undefined;
}

function namesakesOf(kept: readonly Table[], { tables, namesakes = [] }: Catalog): QualifiedName[] {
  const [read, names] = [new Set(kept), new Set(kept.map(({ name }) => name))];
  return [...tables.filter((table) => !read.has(table) && !table.kind.endsWith("view")), ...namesakes]
    .filter(({ name }) => names.has(name))
    .map(({ schema, name }) => ({ schema, name }))
    .sort((a, b) => compareText(a.schema, b.schema) || compareText(a.name, b.name));
}

/** The catalog as it would have been read with only these schemas. */
function narrowCatalog(catalog: Catalog, schemas: ReadonlySet<string>): Catalog {
  const idOf = (name: QualifiedName): string => tableId(catalog, name);
  const tables = catalog.tables.filter(({ schema }) => schemas.has(schema));
  const usedEnums = new Set(
    tables.flatMap(({ columns }) => columns.flatMap(({ type }) => type.enum ?? []).map(idOf)),
  );

  // A warning belongs to the longest start of its object's name that is a table or a schema.
  const owners = new Map(catalog.schemas.map((schema) => [schema, schema]));
  for (const table of catalog.tables) owners.set(idOf(table), table.schema);
  function isKept(object: string): boolean {
    const parts = object.split(".");
    const owner = parts.map((_, index) => owners.get(parts.slice(0, index + 1).join("."))).findLast(Boolean);
    return owner === undefined || schemas.has(owner);
  }

  return defined({
    ...catalog,
    tables,
    namesakes: catalog.engine === "postgres" ? nonEmpty(namesakesOf(tables, catalog)) : undefined,
    enums: catalog.enums.filter((type) => schemas.has(type.schema) || usedEnums.has(idOf(type))),
    warnings: catalog.warnings.filter(({ object }) => isKept(object)),
  });
}

const saveAgain = "Save it again with tablewright snapshot, or restore it from version control.";

function damaged(path: string, problem: string, hint: string = saveAgain): TablewrightError {
  return new TablewrightError(`The snapshot ${path} is damaged: ${problem}.`, { hint });
}

function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at !== -1 && at < position; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const conflict = text.search(/^<{7}/m);
    if (conflict !== -1) {
      throw new TablewrightError(
        `The snapshot ${path} has a merge conflict at line ${lineAt(text, conflict)}.`,
        {
          hint: "Save it again with tablewright snapshot, from a database that has the changes of both sides.",
        },
      );
    }
    // The parser's message quotes the file, which may be a settings file with a password in it.
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    if (!text.trimEnd().endsWith("}")) throw damaged(path, "it is cut short, or is not JSON");
    throw damaged(
      path,
      `it is not valid JSON${position ? ` at line ${lineAt(text, Number(position))}` : ""}`,
    );
  }
}

const envelope = z.looseObject({ format: z.literal(formatName), formatVersion: z.unknown().optional() });

function contentOf(json: unknown, path: string): { version: number; fields: unknown } {
  const content = envelope.safeParse(json).data;
  if (content === undefined) {
    throw new TablewrightError(`The file ${path} is not a Tablewright snapshot.`, {
      hint: "tablewright snapshot saves one. A config file goes after --config.",
    });
  }
  const version = content.formatVersion;
  if (typeof version === "number" && version > formatVersion) {
    throw new TablewrightError(
      `The snapshot ${path} has format version ${version}, and this Tablewright reads up to ${formatVersion}.`,
      { hint: "Upgrade Tablewright, or save the snapshot again with this version." },
    );
  }
  if (version !== 1 && version !== 2 && version !== formatVersion)
    throw damaged(path, "formatVersion is not a known version");
  const fields = Object.entries(content).filter(([key]) => !Object.hasOwn(envelope.shape, key));
  return { version, fields: Object.fromEntries(fields) };
}

function validate(content: unknown, path: string): Catalog {
  const result = catalogSchema.safeParse(content);
  if (!result.success) {
    const [issue] = result.error.issues;
    const place = z.core.toDotPath(issue?.path ?? []) || "the top level";
    const mayBeNewer = issue?.code === "unrecognized_keys";
    const hint = mayBeNewer ? `If a newer Tablewright saved it, upgrade. ${saveAgain}` : saveAgain;
    throw damaged(path, `at ${place}: ${issue?.message}`, hint);
  }
  return result.data;
}

export function readSnapshot(path: string, { selectSchemas }: ReadOptions): Catalog {
  const json = parseJson(readTextFile(path, { what: "snapshot", maxBytes: maxSnapshotBytes }), path);
  const { version, fields } = contentOf(json, path);
  const saved = validate(fields, path);
  const catalog = version === 1 ? fromFormat1(saved) : saved;
  const inconsistency = findInconsistency(catalog);
  if (inconsistency !== undefined) throw damaged(path, inconsistency);
  if (selectSchemas === undefined) return catalog;
  return narrowCatalog(catalog, new Set(selectSchemas(catalog.schemas, catalog.defaultSchema)));
}

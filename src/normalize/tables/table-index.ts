import type { Catalog, Database } from "../../catalog/catalog.js";
import { tableId } from "../../catalog/table-id.js";
import type { Table } from "../../catalog/table.js";
import { addTo, mustGet } from "../../collections/maps.js";
import { sortedBy } from "../../collections/order.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import { configError, doubtUnknownName, pathTo, unknownNameError } from "../config-error.js";
import type { TableConfig } from "../options.js";
import { mapTable, type MappedTable } from "./mapped-table.js";

/** Every table of the catalog, selected or not. */
export interface TableIndex {
  readonly database: Database;
  /** In order of id. */
  readonly byId: ReadonlyMap<string, MappedTable>;
  /** The table that the config names at `path`. Nothing when it is in a schema that was not read. */
  named(name: string, path: string): MappedTable | undefined;
  /** Whether the id is that of a table that exists, or may exist, but is left out of this run. */
  isOutside(id: string): boolean;
  /** Whether a bare name could mean something in a schema that was not read. */
  readonly isPartial: boolean;
}

export interface TableFilter {
  /** The include and exclude filters. Default: every table. */
  readonly isSelected?: (table: Table) => boolean;
  /** Whether a platform owns the table. Default: none. */
  readonly isExternal?: (table: Table) => boolean;
  /** Whether the catalog holds the tables of this schema. Default: whether it holds any. */
  readonly isSchemaRead?: (schema: string) => boolean;
}

interface UnreadSchemas {
  /** How the names and ids of their tables begin. */
  readonly prefixes: readonly string[];
  readonly isPartial: boolean;
}

function unreadSchemas(catalog: Catalog, { isSchemaRead }: TableFilter): UnreadSchemas {
  const withTables = new Set(catalog.tables.map((table) => table.schema));
  const unread = catalog.schemas.filter((schema) => !withTables.has(schema) && !isSchemaRead?.(schema));
  // On MySQL the other schemas are other databases, which a bare name never means.
  const isPartial = catalog.engine === "mysql" ? unread.includes(catalog.defaultSchema) : unread.length > 0;
  const prefixes = unread.flatMap((schema) => [`${schema}.`, tableId(catalog, { schema, name: "" })]);
  return { prefixes, isPartial };
}

type Resolver = (name: string, path: string) => string | undefined;

function tableResolver(
  catalog: Catalog,
  tables: ReadonlyMap<string, Table>,
  unread: UnreadSchemas,
  warnings: Warning[],
): Resolver {
  const idsByName = new Map<string, string[]>();
  for (const [id, table] of tables) {
    addTo(idsByName, table.name, id);
    addTo(idsByName, `${table.schema}.${table.name}`, id);
  }
  return (name, path) => {
    if (tables.has(name)) return name;
    const ids = idsByName.get(name) ?? [];
    const id =
      ids.length === 1 ? ids[0] : ids.find((one) => tables.get(one)?.schema === catalog.defaultSchema);
    if (id !== undefined) return id;
    if (ids.length > 1)
      throw configError(path, `several tables are called "${name}".`, `Write ${ids.join(" or ")}.`);
    if (unread.prefixes.some((prefix) => prefix !== "" && name.startsWith(prefix))) return undefined;
    const isQualified = name.includes(".");
    const known = [...idsByName.keys()].filter((other) => isQualified || !other.includes("."));
    const unknown = { path, problem: "there is no table", name, known };
    if (isQualified || !unread.isPartial) throw unknownNameError(unknown);
    warnings.push(doubtUnknownName(unknown));
    return undefined;
  };
}

type ConfigsById = Map<string, { readonly config: TableConfig; readonly path: string }>;

function configsById(configs: Readonly<Record<string, TableConfig>>, resolve: Resolver): ConfigsById {
  const byId: ConfigsById = new Map();
  for (const [name, config] of Object.entries(configs)) {
    const path = pathTo("tables", name);
    const id = resolve(name, path);
    if (id === undefined) continue;
    const earlier = byId.get(id);
    if (earlier) throw configError(path, `${earlier.path} names the same table.`, "Merge the two entries.");
    byId.set(id, { config, path });
  }
  return byId;
}

export function indexTables(
  catalog: Catalog,
  configs: Readonly<Record<string, TableConfig>>,
  selection: TableFilter,
  warnings: Warning[],
): TableIndex {
  const withIds = catalog.tables.map((table) => [tableId(catalog, table), table] as const);
  const tables = new Map(sortedBy(withIds, (entry) => entry[0]));
  const unread = unreadSchemas(catalog, selection);
  const resolve = tableResolver(catalog, tables, unread, warnings);
  const configured = configsById(configs, resolve);

  const byId = new Map<string, MappedTable>();
  for (const [id, table] of tables) {
    const isWanted = selection.isSelected?.(table) ?? true;
    const isEmpty = table.columns.length === 0;
    if (isWanted && isEmpty)
      warnings.push(warning("no-columns", id, "It has no columns, so it gets no entity."));
    const { config, path } = configured.get(id) ?? { config: {}, path: pathTo("tables", id) };
    const external = selection.isExternal?.(table) ?? false;
    byId.set(
      id,
      mapTable({ id, table, selected: isWanted && !isEmpty, external, config, path }, catalog.engine),
    );
  }

  const { engine, product, version, defaultSchema } = catalog;
  return {
    database: { engine, product, version, defaultSchema },
    byId,
    isPartial: unread.isPartial,
    named(name, path) {
      const id = resolve(name, path);
      return id === undefined ? undefined : mustGet(byId, id);
    },
    isOutside(id) {
      const table = byId.get(id);
      return table ? !table.selected : unread.prefixes.some((prefix) => id.startsWith(prefix));
    },
  };
}

import type { Catalog, Engine } from "../../src/catalog/catalog.js";
import type { Column } from "../../src/catalog/column.js";
import type { CatalogReader, ReadOptions, Session } from "../../src/introspect/catalog-reader.js";

export interface Readable {
  dialect: Engine;
  url: string;
}

export async function withSession<T>({ dialect, url }: Readable, work: (session: Session) => Promise<T>) {
  const { connect } = await import(`../../src/introspect/${dialect}/connect.ts`);
  const session: Session = await connect(url);
  try {
    return await work(session);
  } finally {
    await session.close();
  }
}

/** Reads the catalog through the engine's own connection. `onRows` sees each answer, and may change it. */
export async function read(
  database: Readable,
  options: ReadOptions = {},
  onRows?: (rows: unknown[]) => unknown,
) {
  const reader: { readCatalog: CatalogReader } = await import(
    `../../src/introspect/${database.dialect}/read-catalog.ts`
  );
  return withSession(database, (session) => {
    async function query<Row>(sql: string, parameters?: readonly unknown[]) {
      const rows = await session.query<Row>(sql, parameters);
      if (Array.isArray(rows)) await onRows?.(rows);
      return rows;
    }
    return reader.readCatalog({ ...session, query }, options);
  });
}

export const only = (...schemas: string[]): ReadOptions => ({ selectSchemas: () => schemas });

export function tableOf(catalog: Catalog, name: string, schema?: string) {
  const table = catalog.tables.find((each) => each.name === name && each.schema === (schema ?? each.schema));
  if (!table) throw new Error(`No table ${name} among ${namesOf(catalog.tables)}`);
  return table;
}

/** A table's columns by name. */
export const columnsOf = (catalog: Catalog, table: string, schema?: string) =>
  Object.fromEntries(tableOf(catalog, table, schema).columns.map((column) => [column.name, column]));

export const namesOf = (items: readonly { name?: string }[]) => items.map((item) => item.name);

export const warningsOf = (catalog: Catalog) =>
  catalog.warnings.map(({ code, object }) => `${code} ${object}`);

/** One field of each of a table's columns, by name. */
export const fieldOf = <Field extends keyof Column>(catalog: Catalog, table: string, field: Field) =>
  Object.fromEntries(tableOf(catalog, table).columns.map((column) => [column.name, column[field]]));

export const literal = (sql: string, value: string, form = "string") => ({
  kind: "literal",
  sql,
  value,
  form,
});

export const expression = (sql: string) => ({ kind: "expression", sql });

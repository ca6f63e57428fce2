import fc from "fast-check";

interface Column {
  type: string;
  references?: string;
  index?: "INDEX" | "UNIQUE INDEX";
}

export type Schema = Map<string, Map<string, Column>>;

// Few names, some of which clash, so that changes keep meeting each other and the edits.
const tables = ["customer", "invoice", "note", "notes"];
const columns = [
  "name",
  "total",
  "customer",
  "customer_id",
  "note_id",
  "invoices",
  "first name",
  "parent_id",
];
const types = [
  "text",
  "text NOT NULL",
  "integer",
  "integer NOT NULL DEFAULT 0",
  "varchar(20)",
  "varchar(90) NOT NULL DEFAULT 'it''s'",
  "datetime",
  "blob",
  "integer CHECK (1 < 2)",
];

const place = { table: fc.constantFrom(...tables), column: fc.constantFrom(...columns) };
const index = fc.constantFrom(undefined, undefined, "INDEX" as const, "UNIQUE INDEX" as const);

export const schemaChange = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({ ...place, set: fc.record({ type: fc.constantFrom(...types), index }) }),
  },
  {
    weight: 3,
    arbitrary: fc.record({
      ...place,
      set: fc.record({
        type: fc.constantFrom("integer", "integer NOT NULL"),
        references: place.table,
        index,
      }),
    }),
  },
  { weight: 3, arbitrary: fc.record({ table: place.table, dropColumn: fc.nat(9) }) },
  { weight: 1, arbitrary: fc.record({ dropTable: fc.constantFrom(...tables.slice(1)) }) },
);

export function firstSchema(): Schema {
  const text = { type: "varchar(20)", index: "INDEX" as const };
  const reference = { type: "integer", references: "customer" };
  return new Map([
    ["customer", new Map<string, Column>(Object.entries({ name: text, total: { type: "integer" } }))],
    ["invoice", new Map<string, Column>(Object.entries({ customer_id: reference, total: text }))],
  ]);
}

export function changeSchema(
  schema: Schema,
  change: typeof schemaChange extends fc.Arbitrary<infer T> ? T : never,
) {
  if ("dropTable" in change) return void schema.delete(change.dropTable);
  const table = schema.get(change.table) ?? new Map<string, Column>();
  schema.set(change.table, table);
  if ("set" in change) table.set(change.column, change.set);
  else table.delete([...table.keys()][change.dropColumn % table.size]!);
}

/** Drops and creates every table, for SQLite. */
export function scriptOf(schema: Schema) {
  const statements = tables.map((table) => `DROP TABLE IF EXISTS ${table}`);
  for (const [table, own] of schema) {
    const definitions = [...own].map(([name, { type, references }]) => {
      return `"${name}" ${type}${references && schema.has(references) ? ` REFERENCES ${references} (id)` : ""}`;
    });
    statements.push(`CREATE TABLE ${table} (${["id integer PRIMARY KEY", ...definitions]})`);
    for (const [name, { index }] of own) {
      if (index) statements.push(`CREATE ${index} "ix_${table}_${name}" ON ${table} ("${name}")`);
    }
  }
  return statements.join(";\n");
}

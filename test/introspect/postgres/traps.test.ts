import { describe, expect, it } from "vitest";
import { readCatalog } from "../../../src/introspect/postgres/read-catalog.js";
import { hasServer } from "../../support/databases.js";
import { fixture } from "../../support/schemas.js";
import { suiteDatabase } from "../database.js";
import {
  columnsOf,
  expression,
  fieldOf,
  literal,
  namesOf,
  only,
  read,
  tableOf,
  warningsOf,
  withSession,
} from "../read.js";

const servers = hasServer.postgres ? (["postgres", "pglite"] as const) : (["pglite"] as const);

describe.for(servers)("PostgreSQL on %s", (engine) => {
  const suite = suiteDatabase(engine, fixture("catalog-traps", "postgres"));
  const table = (name: string, schema?: string) => tableOf(suite.catalog, name, schema);
  const index = (name: string) => table("indexed").indexes.find((each) => each.name === name);

  it("keeps tables and constraints of one name in two schemas apart", () => {
    expect(suite.catalog).toMatchObject({ defaultSchema: "public", schemas: ["addons", "public", "sales"] });
    expect(table("account", "public").primaryKey).toEqual({ name: "pk", columns: ["id"] });
    expect(table("account", "sales").primaryKey).toEqual({ name: "pk", columns: ["number", "region"] });
  });

  it("matches comments to columns across a dropped one", () => {
    expect(table("account", "sales").comment).toBe("Of a customer");
    expect(table("account", "sales").columns.map(({ comment }) => comment)).toEqual([
      undefined,
      "Unique in its region",
    ]);
  });

  it("pairs the columns of a foreign key by position", () => {
    expect(table("invoice").foreignKeys[0]).toEqual({
      name: "fk",
      columns: ["r", "n"],
      target: { schema: "sales", name: "account" },
      targetColumns: ["region", "number"],
      onDelete: "NO ACTION",
      onUpdate: "NO ACTION",
      deferrable: "deferred",
    });
  });

  it("gives the targets and enums that lie in a schema that is not read", async () => {
    const catalog = await read(suite.database, only("public"));
    expect(catalog.tables).toEqual(suite.catalog.tables.filter(({ schema }) => schema === "public"));
    expect(namesOf(catalog.enums)).toEqual(["unused", "mood"]);
  });

  it("marks constraints that are NOT VALID", () => {
    const { foreignKeys, checks } = table("invoice");
    expect(namesOf(foreignKeys.filter((key) => key.unverified))).toEqual(["unchecked_owner"]);
    expect(checks).toEqual([{ name: "unchecked_id", expression: "id > 0", unverified: true }]);
  });

  it("does not list the primary key as an index, although a self reference uses it", () => {
    expect(table("invoice").indexes).toEqual([]);
  });

  it("tells the key of an index from its included columns", () => {
    expect(index("covering")).toEqual({
      name: "covering",
      parts: [{ column: "b" }],
      unique: true,
      includedColumns: ["a"],
    });
  });

  it("gives the expressions, modifiers and options of an index", () => {
    expect(index("computed")!.parts).toEqual([
      { column: "a" },
      { expression: "lower(name)", descending: true },
      { expression: "a + b" },
    ]);
    expect(index("modified")!.parts).toEqual([
      { column: "name", descending: true, modifiers: 'COLLATE "C" text_pattern_ops NULLS LAST' },
      { column: "a", modifiers: "NULLS FIRST" },
    ]);
    expect(index("inverted")).toEqual({
      name: "inverted",
      parts: [{ column: "tags" }],
      unique: false,
      method: "gin",
    });
    expect(index("one_null")).toMatchObject({ nullsNotDistinct: true });
    expect(index("deferred")).toMatchObject({ constraint: true, deferrable: "immediate" });
  });

  it("marks an invalid index", () => {
    expect(table("event").indexes).toMatchObject([{ name: "unfinished", unusable: true }]);
  });

  it("gives an exclusion constraint, and not its index", () => {
    const definition = "USING gist (room WITH =, during WITH &&)";
    expect(table("booking")).toMatchObject({ indexes: [], exclusions: [{ name: "no_overlap", definition }] });
  });

  it("maps a partitioned table, and not its partitions or cloned foreign keys", () => {
    expect(namesOf(suite.catalog.tables).filter((name) => name!.startsWith("event"))).toEqual([
      "event",
      "event_note",
    ]);
    expect(table("event")).toMatchObject({ kind: "partitioned", foreignKeys: [{ columns: ["account_id"] }] });
    expect(table("event_note").foreignKeys).toMatchObject([{ target: { name: "event" } }]);
  });

  it("warns once of a foreign key that only partitions have", () => {
    expect(warningsOf(suite.catalog)).toEqual([
      "partition-foreign-key public.event",
      "foreign-key-option public.receipt",
    ]);
    expect(suite.catalog.warnings[0]!.message).toContain("(invoice_id) REFERENCES invoice(id) is on 2 of");
  });

  it("keeps a foreign key whose options no mapping has, and names them", () => {
    expect(table("receipt").foreignKeys).toMatchObject([{ onDelete: "SET NULL" }]);
    expect(suite.catalog.warnings[1]!.message).toContain("MATCH FULL and the columns of ON DELETE");
  });

  it("takes a child by INHERITS for an ordinary table", () => {
    expect(table("capital")).toMatchObject({
      kind: "table",
      columns: [{ name: "name" }, { name: "country" }],
    });
  });

  it("does not take NOT NULL for a check", () => {
    expect(table("city")).toMatchObject({ columns: [{ nullable: false }], checks: [] });
  });

  it("leaves out what an extension owns", () => {
    expect(namesOf(suite.catalog.tables)).not.toContain("of_extension");
  });

  it("includes views, materialized views and foreign tables", () => {
    expect(table("plain_view")).toMatchObject({ kind: "view", columns: [{ nullable: true }] });
    expect(table("stored_view").kind).toBe("materialized-view");
    expect(table("remote_table").kind).toBe("foreign");
  });

  it("resolves nested domains, enums, and arrays of either", () => {
    const values = ["", "sad", `it's, "ok"`];
    const mood = { name: "enum", values, enum: { schema: "sales", name: "mood" } };
    const code = { name: "character varying", length: 8 };
    const domain = (name: string) => ({ schema: "public", name });
    expect(fieldOf(suite.catalog, "named_types", "type")).toEqual({
      mood: { raw: "sales.mood", ...mood },
      mood_list: { raw: "sales.mood[]", ...mood, dimensions: 1 },
      nested: {
        raw: "short_code",
        ...code,
        domain: { ...domain("short_code"), notNull: true, hasDefault: true },
      },
      code_list: { raw: "code[]", ...code, dimensions: 1, domain: domain("code") },
      moods: { raw: "moods", ...mood, dimensions: 1, domain: domain("moods") },
      pair: { raw: "pair", name: "pair" },
      email: { raw: "addons.citext", name: "citext" },
    });
    expect(suite.catalog.enums).toEqual([
      { schema: "public", name: "unused", values: [] },
      { schema: "sales", name: "mood", values, comment: "How it went" },
    ]);
  });

  it("gives sizes and collations only where they were declared", () => {
    expect(fieldOf(suite.catalog, "sizes", "type")).toEqual({
      name: { raw: "character varying(20)", name: "character varying", length: 20 },
      grid: { raw: "character varying(5)[]", name: "character varying", length: 5, dimensions: 2 },
      fixed: { raw: "character(3)", name: "character", length: 3 },
      unsized: { raw: "bpchar", name: "character" },
      flags: { raw: "bit varying(4)", name: "bit varying", length: 4 },
      amount: { raw: "numeric(12,2)", name: "numeric", precision: 12, scale: 2 },
      rounded: { raw: "numeric(5,-2)", name: "numeric", precision: 5, scale: -2 },
      any_number: { raw: "numeric", name: "numeric" },
      moment: { raw: "timestamp(3) with time zone", name: "timestamp with time zone", precision: 3 },
      span: { raw: "interval day to second(2)", name: "interval", precision: 2 },
      place: { raw: "point", name: "point" },
      sorted: { raw: "text", name: "text" },
    });
    expect(fieldOf(suite.catalog, "sizes", "collation")).toEqual({ sorted: "C" });
  });

  it("tells identity, serial, a borrowed sequence and a generated column apart", () => {
    const identities = { always: "always", by_default: "by-default", "it's": "serial" };
    expect(fieldOf(suite.catalog, "numbered", "identity")).toEqual(identities);
    expect(fieldOf(suite.catalog, "numbered_elsewhere", "identity")).toEqual({ id: "serial" });
    expect(fieldOf(suite.catalog, "numbered", "default")).toEqual({
      "it's": { kind: "sequence", sql: `nextval('"numbered_it''s_seq"'::regclass)` },
      borrowed: { kind: "sequence", sql: "nextval('shared'::regclass)" },
    });
    expect(fieldOf(suite.catalog, "numbered", "generated")).toEqual({
      doubled: { expression: "always * 2", stored: true },
    });
  });

  it("classifies defaults without corrupting casts, quotes, JSON or arrays", () => {
    expect(fieldOf(suite.catalog, "defaults", "default")).toEqual({
      negative: literal("'-1'::integer", "-1"),
      huge: literal("'9007199254740993'::bigint", "9007199254740993"),
      yes: literal("true", "true", "boolean"),
      quoted: literal("'a''b::c\\d'::character varying", "a'b::c\\d"),
      document: literal(`'{"a": "(b)"}'::jsonb`, '{"a": "(b)"}'),
      list: literal(`'{a,"b c"}'::text[]`, '{a,"b c"}'),
      built: expression("ARRAY[1, 2]"),
      nothing: { kind: "null", sql: "NULL::character varying" },
      mood: literal("'sad'::sales.mood", "sad"),
      day: literal("'2020-01-31'::date", "2020-01-31"),
      today: expression("('now'::text)::date"),
      joined: expression("('a'::text || 'b'::text)"),
      tested: expression("('a'::text IS NULL)"),
      label: expression("('T'::text || nextval('shared'::regclass))"),
    });
  });

  it("prints the same under any settings of the session, and leaves them as they were", async () => {
    await withSession(suite.database, async (session) => {
      const settings = ["search_path = public, sales", "DateStyle = German", "quote_all_identifiers = on"];
      for (const setting of settings) await session.query(`SET ${setting}`);
      expect(await readCatalog(session, {})).toEqual(suite.catalog);
      expect(await session.query("SHOW search_path")).toEqual([{ search_path: "public, sales" }]);
      // PGlite has one session for all its clients.
      await session.query("RESET ALL");
    });
  });

  it.runIf(engine === "pglite")("reads the virtual columns and temporal keys of version 18", async () => {
    await suite.database.exec(`
      CREATE SCHEMA newer;
      CREATE TABLE newer.rate (
        id int, during daterange, twice int GENERATED ALWAYS AS (id * 2) VIRTUAL,
        PRIMARY KEY (id, during WITHOUT OVERLAPS), CONSTRAINT wish CHECK (id > 0) NOT ENFORCED);
      CREATE TABLE newer.charge (id int, during daterange, FOREIGN KEY (id, PERIOD during) REFERENCES newer.rate)`);
    const catalog = await read(suite.database, only("newer"));
    expect(columnsOf(catalog, "rate").twice!.generated).toEqual({ expression: "id * 2", stored: false });
    expect(tableOf(catalog, "rate").checks).toMatchObject([{ name: "wish", unverified: true }]);
    expect(tableOf(catalog, "charge").foreignKeys).toEqual([]);
    expect(warningsOf(catalog)).toEqual(["period-foreign-key newer.charge"]);
  });
});

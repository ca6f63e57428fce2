import { describe, expect, it } from "vitest";
import type { StandInOptions } from "../../support/mssql/stand-in.js";
import { productVersions } from "../../support/mssql/sys-views.js";
import { fixture } from "../../support/schemas.js";
import { fieldOf, namesOf, read, tableOf, warningsOf } from "../read.js";
import { temporaryStandIn } from "./stand-in.js";

const traps = fixture("catalog-traps", "mssql");

const catalogOf = async (script: string, options: StandInOptions) =>
  read(await temporaryStandIn(script, options));

const temporal = `
  CREATE TABLE price (
    id int PRIMARY KEY,
    valid_from datetime2 GENERATED ALWAYS AS ROW START,
    valid_to datetime2 GENERATED ALWAYS AS ROW END HIDDEN,
    PERIOD FOR SYSTEM_TIME (valid_from, valid_to)
  ) WITH (SYSTEM_VERSIONING = ON)`;

describe("SQL Server releases", () => {
  it.for([2014, 2016, 2017, 2019, 2022, 2025, "azure"] as const)(
    "reads %s as it reads 2012",
    async (release) => {
      const oldest = await catalogOf(traps, { release: 2012 });
      expect(await catalogOf(traps, { release })).toEqual({ ...oldest, version: productVersions[release] });
    },
  );

  it.for([2016, "azure"] as const)("leaves out history tables and hidden columns on %s", async (release) => {
    const catalog = await catalogOf(temporal, { release });
    expect(catalog.tables).toMatchObject([{ name: "price", systemVersioned: true }]);
    expect(catalog.tables[0]!.columns).toMatchObject([
      { name: "id" },
      { name: "valid_from", generated: { stored: true } },
    ]);
  });

  it("leaves out graph columns and their index, with a warning", async () => {
    const script = "CREATE TABLE person (id int PRIMARY KEY) AS NODE; CREATE TABLE knows AS EDGE";
    const catalog = await catalogOf(script, { release: 2017 });
    expect(catalog.tables).toMatchObject([{ name: "person", columns: [{ name: "id" }], indexes: [] }]);
    expect(warningsOf(catalog)).toEqual(["graph-table dbo.knows", "graph-table dbo.person"]);
  });

  it("leaves out a ledger's history and what it keeps of dropped objects", async () => {
    const script = `
      CREATE TABLE balance (id int PRIMARY KEY, old int) WITH (SYSTEM_VERSIONING = ON, LEDGER = ON);
      CREATE TABLE old (id int)
      GO
      CREATE VIEW old_ledger AS SELECT id FROM old`;
    const adjust = `
      UPDATE sys.columns SET is_dropped_ledger_column = 1 WHERE name = 'old';
      UPDATE sys.tables SET is_dropped_ledger_table = 1 WHERE name = 'old';
      UPDATE sys.views SET is_dropped_ledger_view = 1`;
    const catalog = await catalogOf(script, { release: 2022, adjust });
    expect(catalog.tables).toMatchObject([{ name: "balance", columns: [{ name: "id" }] }]);
  });

  it("does not unwrap vector, and knows json", async () => {
    const catalog = await catalogOf("CREATE TABLE t (embedding vector(3), body json)", { release: 2025 });
    expect(fieldOf(catalog, "t", "type")).toEqual({
      embedding: { raw: "vector(3)", name: "vector", length: 3 },
      body: { raw: "json", name: "json" },
    });
  });

  it("leaves out what Microsoft ships, and calls an external table foreign", async () => {
    const adjust = `
      UPDATE sys.objects SET is_ms_shipped = 1 WHERE name = 'systranschemas';
      UPDATE sys.tables SET is_external = 1 WHERE name = 'remote'`;
    const catalog = await catalogOf("CREATE TABLE systranschemas (id int); CREATE TABLE remote (id int)", {
      adjust,
    });
    expect(catalog.tables).toMatchObject([{ name: "remote", kind: "foreign" }]);
  });
});

describe("a SQL Server login", () => {
  it.for([
    ["sales", "sales"],
    [null, "dbo"],
  ])("with the default schema %s looks names up in %s", async ([defaultSchema, expected]) => {
    expect((await catalogOf(traps, { defaultSchema })).defaultSchema).toBe(expected);
  });

  it("without VIEW DEFINITION keeps every column, and is told what is missing", async () => {
    const [full, catalog] = [await catalogOf(traps, {}), await catalogOf(traps, { viewDefinition: false })];
    expect(catalog.tables.map((table) => namesOf(table.columns))).toEqual(
      full.tables.map((table) => namesOf(table.columns)),
    );
    expect(fieldOf(catalog, "defaults", "default").zero).toEqual({ kind: "unknown" });
    expect(fieldOf(catalog, "line", "generated").tripled).toEqual({ stored: true });
    expect(tableOf(catalog, "heap").indexes.at(-1)).toMatchObject({ name: "ux_optional", unusable: true });
    const hidden = catalog.warnings.filter(({ code }) => code === "hidden-definition");
    expect(hidden.map(({ object }) => object)).toEqual(["dbo.defaults", "dbo.heap", "dbo.line"]);
    expect(hidden[2]!.message).toContain("ck_line_cheap, ck_line_price, doubled, tripled");
  });

  it("that cannot see an alias type gets the type below it", async () => {
    const catalog = await catalogOf(traps, { adjust: "DELETE FROM sys.types WHERE is_user_defined" });
    expect(fieldOf(catalog, "named_types", "type").phone).toEqual({
      raw: "nvarchar(25)",
      name: "nvarchar",
      length: 25,
    });
    expect(warningsOf(catalog)).toContain("hidden-type dbo.named_types");
  });

  it("that cannot see a target keeps the columns that point at it", async () => {
    const catalog = await catalogOf(traps, { adjust: "DELETE FROM sys.objects WHERE name = 'account'" });
    expect(tableOf(catalog, "invoice").foreignKeys).toEqual([]);
    expect(tableOf(catalog, "invoice").columns).toHaveLength(5);
    expect(warningsOf(catalog)).toContain("hidden-target dbo.invoice");
  });
});

import { describe, expect, it } from "vitest";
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
} from "../read.js";

describe("SQL Server", () => {
  const suite = suiteDatabase("mssql", fixture("catalog-traps", "mssql"));
  const table = (name: string, schema?: string) => tableOf(suite.catalog, name, schema);
  const foreignKey = (name: string) => table("invoice").foreignKeys.find((key) => key.name === name);

  it("lists user schemas, and that of a role once it holds a table", () => {
    expect(suite.catalog.schemas).toEqual(["db_owner", "dbo", "sales"]);
    expect(table("legacy").schema).toBe("db_owner");
  });

  it("keeps tables and constraints of one name in two schemas apart", () => {
    expect(table("account", "dbo").primaryKey).toEqual({ name: "pk_account", columns: ["id"] });
    expect(table("account", "sales").primaryKey).toEqual({
      name: "pk_account",
      columns: ["number", "region"],
    });
  });

  it("names a target in a schema that is not read", async () => {
    const catalog = await read(suite.database, only("dbo"));
    expect(catalog.tables.filter(({ schema }) => schema !== "dbo")).toEqual([]);
    expect(tableOf(catalog, "invoice")).toEqual(table("invoice"));
  });

  it("gives lengths in characters, and fractional seconds as precision", () => {
    expect(fieldOf(suite.catalog, "sizes", "type")).toEqual({
      narrow: { raw: "varchar(20)", name: "varchar", length: 20 },
      wide: { raw: "nvarchar(20)", name: "nvarchar", length: 20 },
      wide_fixed: { raw: "nchar(3)", name: "nchar", length: 3 },
      unlimited: { raw: "nvarchar(max)", name: "nvarchar", length: "max" },
      bytes: { raw: "varbinary(16)", name: "varbinary", length: 16 },
      old_text: { raw: "text", name: "text" },
      old_wide: { raw: "ntext", name: "ntext" },
      amount: { raw: "decimal(12,2)", name: "decimal", precision: 12, scale: 2 },
      ratio: { raw: "float", name: "float" },
      cash: { raw: "money", name: "money" },
      moment: { raw: "datetime2(3)", name: "datetime2", precision: 3 },
      whole_seconds: { raw: "time(0)", name: "time", precision: 0 },
      finest: { raw: "datetimeoffset", name: "datetimeoffset" },
      old_moment: { raw: "datetime", name: "datetime" },
      exact: { raw: "varchar(10)", name: "varchar", length: 10 },
    });
  });

  it("gives a collation only where it is not the database's", () => {
    expect(fieldOf(suite.catalog, "sizes", "collation")).toEqual({ exact: "Latin1_General_BIN2" });
  });

  it("unwraps aliases and sysname, but not the CLR types, and calls timestamp rowversion", () => {
    expect(fieldOf(suite.catalog, "named_types", "type")).toEqual({
      phone: { raw: "Phone", name: "nvarchar", length: 25, domain: { schema: "dbo", name: "Phone" } },
      object_name: {
        raw: "sysname",
        name: "nvarchar",
        length: 128,
        domain: { schema: "sys", name: "sysname" },
      },
      node: { raw: "hierarchyid", name: "hierarchyid" },
      shape: { raw: "geometry", name: "geometry" },
      place: { raw: "geography", name: "geography" },
      version: { raw: "timestamp", name: "rowversion" },
    });
  });

  it("peels only matching brackets off a default, and does not parse a bound one", () => {
    expect(fieldOf(suite.catalog, "defaults", "default")).toEqual({
      zero: literal("0", "0", "number"),
      negative: literal("-1", "-1", "number"),
      wide: literal("N'it''s (so)'", "it's (so)"),
      now: expression("getdate()"),
      total: expression("(1)+(2)"),
      nothing: { kind: "null", sql: "NULL" },
      guid: expression("newsequentialid()"),
      ticket: { kind: "sequence", sql: "NEXT VALUE FOR [dbo].[ticket_number]" },
      bound: { kind: "unknown" },
    });
  });

  it("marks computed and rowversion columns as generated", () => {
    expect(fieldOf(suite.catalog, "line", "generated")).toEqual({
      doubled: { expression: "[price]*(2)", stored: false },
      tripled: { expression: "[price]*(3)", stored: true },
    });
    expect(fieldOf(suite.catalog, "named_types", "generated")).toEqual({ version: { stored: true } });
  });

  it("finds an identity in a table and not in a view of it", () => {
    expect(fieldOf(suite.catalog, "line", "identity")).toEqual({ id: "always" });
    expect(columnsOf(suite.catalog, "line_price").id).not.toHaveProperty("identity");
  });

  it("marks a check that was not verified", () => {
    expect(table("line").checks).toEqual([
      { name: "ck_line_cheap", expression: "[price]<(100)", unverified: true },
      { name: "ck_line_price", expression: "[price]>(0)" },
    ]);
  });

  it("takes key columns only, skips heaps and hypothetical indexes, and marks disabled ones", () => {
    expect(table("heap").indexes).toEqual([
      {
        name: "ux_covering",
        parts: [{ column: "b", descending: true }],
        unique: true,
        includedColumns: ["a"],
      },
      { name: "ux_disabled", parts: [{ column: "c" }], unique: true, unusable: true },
      { name: "ux_optional", parts: [{ column: "a" }], unique: true, filter: "[a] IS NOT NULL" },
    ]);
  });

  it("keeps an XML index, which has no key", () => {
    expect(table("document").indexes).toEqual([
      { name: "px_document", parts: [{ column: "body" }], unique: false, method: "xml" },
    ]);
  });

  it("does not take a disabled primary key for a key", () => {
    expect(table("unkeyed").primaryKey).toBeUndefined();
    expect(table("unkeyed").indexes).toMatchObject([{ name: "pk_unkeyed", unusable: true }]);
  });

  it("orders the columns of a foreign key as it declares them", () => {
    const columns = ["number", "region"];
    expect(foreignKey("fk_composite")).toMatchObject({ columns, targetColumns: columns });
  });

  it("keeps a foreign key that points at a unique index", () => {
    expect(foreignKey("fk_code")).toEqual({
      name: "fk_code",
      columns: ["code"],
      target: { schema: "sales", name: "account" },
      targetColumns: ["code"],
      onDelete: "NO ACTION",
      onUpdate: "CASCADE",
    });
  });

  it("keeps duplicate foreign keys, and marks disabled and untrusted ones", () => {
    const keys = ["fk_owner", "fk_owner_disabled", "fk_owner_untrusted"].map(foreignKey);
    expect(keys.map((key) => key!.unverified)).toEqual([undefined, true, true]);
  });

  it("takes comments from MS_Description of class 1, by column id", () => {
    expect(table("noted").comment).toBe("Über the table");
    expect(fieldOf(suite.catalog, "noted", "comment")).toEqual({ second: "The second" });
  });

  it("leaves out the table of diagrams", () => {
    expect(namesOf(suite.catalog.tables)).not.toContain("sysdiagrams");
  });

  it("marks the tables that have an enabled trigger", () => {
    expect(namesOf(suite.catalog.tables.filter((each) => each.hasTriggers))).toEqual(["invoice"]);
  });

  it("warns of what it cannot map", () => {
    expect(warningsOf(suite.catalog)).toEqual([
      "bound-default dbo.defaults",
      "disabled-primary-key dbo.unkeyed",
    ]);
  });
});

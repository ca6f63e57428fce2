import { describe, expect, it } from "vitest";
import { dialectOf, fixture } from "../support/schemas.js";
import { allEngines, suiteDatabase } from "./database.js";
import { columnsOf, namesOf, only, read, tableOf } from "./read.js";

const extraTable = (number: number) => `
  CREATE TABLE extra_${number} (id int PRIMARY KEY CHECK (id > 0), vehicle_id int UNIQUE REFERENCES vehicle (id));`;

describe.for(allEngines)("the shapes on %s", (engine) => {
  const suite = suiteDatabase(engine, fixture("shapes", engine));
  const table = (name: string) => tableOf(suite.catalog, name);

  it("have every table of the script, in order, and no warning", () => {
    const created = [...fixture("shapes", engine).matchAll(/CREATE (?:TABLE|VIEW) \W?(\w+)/g)];
    expect(namesOf(suite.catalog.tables)).toEqual(created.map(([, name]) => name).sort());
    expect(suite.catalog).toMatchObject({
      engine: dialectOf(engine),
      version: expect.stringMatching(/^\d+(\.\d+)+$/),
      warnings: [],
    });
  });

  it("have columns with sizes, nullability, defaults and identity", () => {
    const { id, state } = columnsOf(suite.catalog, "application");
    expect(id).toMatchObject({ nullable: false, identity: expect.any(String) });
    expect(state).toMatchObject({
      type: { length: 10 },
      nullable: false,
      default: { kind: "literal", value: "draft" },
    });
    expect(columnsOf(suite.catalog, "sales_order").total!.type).toMatchObject({ precision: 12, scale: 2 });
    expect(columnsOf(suite.catalog, "device").vehicle_id!.nullable).toBe(true);
    expect(columnsOf(suite.catalog, "project_technology").created_at!.default!.kind).toBe("expression");
  });

  it("have composite keys in their declared order", () => {
    const columns = ["sales_order_id", "address_kind"];
    expect(table("order_address").primaryKey!.columns).toEqual(columns);
    expect(table("delivery").foreignKeys[0]).toMatchObject({
      name: "fk_delivery_address",
      columns,
      target: { schema: suite.catalog.defaultSchema, name: "order_address" },
      targetColumns: columns,
    });
  });

  it("have referential actions", () => {
    expect(table("device").foreignKeys).toMatchObject([{ onDelete: "SET NULL" }]);
    expect(table("receivable").foreignKeys).toMatchObject([{ onUpdate: "CASCADE", targetColumns: ["code"] }]);
  });

  it("have unique constraints and checks by name", () => {
    expect(table("bank").indexes).toMatchObject([
      { name: "uq_bank_code", unique: true, parts: [{ column: "code" }] },
    ]);
    const check = { name: "ck_employee_kind", expression: expect.stringContaining("'daily'") };
    // MySQL 5.7 accepts checks and keeps none.
    expect(table("employee").checks).toEqual(engine === "mysql57" ? [] : [check]);
  });

  it.skipIf(dialectOf(engine) === "mysql")("have the filter of a partial index", () => {
    expect(table("image").indexes[0]!.filter).toMatch(/^\[?player_id]? IS NOT NULL$/);
  });

  it("have a view", () => {
    const columns = [{ name: "sales_order_id" }, { name: "delivery_count" }];
    expect(table("order_summary")).toMatchObject({ kind: "view", columns });
  });

  it("are plain JSON, with no field for what is absent", () => {
    const json = JSON.stringify(suite.catalog);
    expect(JSON.parse(json)).toStrictEqual(suite.catalog);
    expect(json).not.toMatch(/:null|(?<!"nullable"|"unique"|"stored"):false/);
  });

  it("give the same bytes whatever the order of the server's rows", async () => {
    const reversed = await read(suite.database, {}, (rows) => rows.reverse());
    // Other tests create and drop databases on the same MariaDB server.
    expect(JSON.stringify({ ...reversed, schemas: [] })).toBe(
      JSON.stringify({ ...suite.catalog, schemas: [] }),
    );
  });

  it("give no table, but the schemas that there are, when none is selected", async () => {
    const catalog = await read(suite.database, only());
    expect(catalog.tables).toEqual([]);
    expect(catalog.schemas).toContain(catalog.defaultSchema);
  });

  it("take no more queries when there are more tables", async () => {
    async function count() {
      let queries = 0;
      const { tables } = await read(suite.database, {}, () => queries++);
      return { queries, tables: tables.length };
    }
    const before = await count();
    await suite.database.exec(Array.from({ length: 30 }, (_, number) => extraTable(number)).join(""));
    expect(await count()).toEqual({ queries: before.queries, tables: before.tables + 30 });
  });
});

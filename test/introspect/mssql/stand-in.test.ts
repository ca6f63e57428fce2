import { describe, expect, it, onTestFinished } from "vitest";
import { connect } from "../../../src/introspect/mssql/connect.js";
import type { StandInOptions } from "../../support/mssql/stand-in.js";
import { temporaryStandIn } from "./stand-in.js";

async function sessionOn(script: string, options?: StandInOptions) {
  const session = await connect((await temporaryStandIn(script, options)).url);
  onTestFinished(() => session.close());
  return session;
}

// The tests of the reader are worth only as much as the stand-in is strict.
describe("the SQL Server stand-in", () => {
  it("sends each column as its documented type", async () => {
    const long = "é".repeat(5000);
    const session = await sessionOn(`CREATE TABLE t (a nvarchar(max) NOT NULL DEFAULT N'${long}')`);
    const rows = await session.query(`
      SELECT o.type, c.is_nullable, c.system_type_id, c.max_length, c.column_id, c.graph_type, d.definition
      FROM sys.objects o JOIN sys.columns c ON c.object_id = o.object_id
        JOIN sys.default_constraints d ON d.object_id = c.default_object_id`);
    expect(rows.map((row) => Object.values(row as object))).toEqual([
      ["U ", false, 231, -1, 1, null, `(N'${long}')`],
    ]);
  });

  it.for([
    ["SELECT t.temporal_type FROM sys.tables t", "no such column"],
    ["SELECT name FROM sys.Tables", "Invalid name"],
    ["SELECT name AS table FROM sys.tables", "Incorrect syntax"],
    ["SELECT name || 'x' FROM sys.tables", "Incorrect syntax"],
    ["SELECT value FROM sys.extended_properties", "cast the column"],
    ["USE master", "nothing but SELECT"],
  ])("as 2012 refuses %s", async ([sql, reason]) => {
    const session = await sessionOn("", { release: 2012 });
    await expect(session.query(sql!)).rejects.toThrow(reason);
  });

  it("answers a call of sp_executesql", async () => {
    const session = await sessionOn("");
    expect(await session.query("SELECT DB_NAME() AS name", [1])).toEqual([{ name: "shop" }]);
  });

  it("records the login, and refuses a wrong password", async () => {
    const { url, logins } = await temporaryStandIn("", { userName: "ann", password: "right" });
    await expect(connect(url.replace("right", "wr%C3%B6ng"))).rejects.toThrow();
    expect(logins).toMatchObject([{ userName: "ann", password: "wröng", database: "shop" }]);
  });

  it("refuses DDL that it does not understand", async () => {
    await expect(temporaryStandIn("CREATE TABLE t (a int NONSENSE)")).rejects.toThrow("does not understand");
  });
});

import { randomBytes } from "node:crypto";
import { describe, expect, it } from "vitest";
import type { Catalog } from "../../src/catalog/catalog.js";
import { hasServer } from "../support/databases.js";
import { fixture } from "../support/schemas.js";
import { mysqlEngines, suiteDatabase } from "./database.js";
import { columnsOf, namesOf, read, tableOf, warningsOf, type Readable } from "./read.js";

const user = `reader_${randomBytes(6).toString("hex")}`;
const password = "throwaway-secret";

function readAsUser({ dialect, url }: Readable) {
  return read({ dialect, url: Object.assign(new URL(url), { username: user, password }).href });
}

describe.skipIf(!hasServer.postgres)("a PostgreSQL login with only SELECT", () => {
  const suite = suiteDatabase("postgres", fixture("shapes", "postgres"));

  it("gets the whole catalog", async () => {
    await suite.database.exec(`
      CREATE ROLE ${user} LOGIN PASSWORD '${password}'; GRANT SELECT ON ALL TABLES IN SCHEMA public TO ${user}`);
    try {
      expect(await readAsUser(suite.database)).toEqual(suite.catalog);
    } finally {
      await suite.database.exec(`DROP OWNED BY ${user}; DROP ROLE ${user}`);
    }
  });
});

describe.skipIf(!hasServer.mysql)("a MariaDB login", () => {
  const suite = suiteDatabase("mysql", `${fixture("shapes", "mysql")}CREATE TABLE document (body json)`);

  async function readWith(grants: string[]) {
    const statements = grants.map((grant) => `GRANT ${grant} TO ${user};`);
    await suite.database.exec(`CREATE USER ${user} IDENTIFIED BY '${password}'; ${statements.join("")}`);
    return readAsUser(suite.database).finally(() => suite.database.exec(`DROP USER ${user}`));
  }

  const withoutActions = ({ tables }: Catalog) =>
    tables.map((table) => ({
      ...table,
      foreignKeys: table.foreignKeys.map((key) => ({ ...key, onDelete: undefined, onUpdate: undefined })),
    }));

  it("with only SELECT gets all but the referential actions and triggers, and is told so", async () => {
    const catalog = await readWith([`SELECT ON ${suite.catalog.defaultSchema}.*`]);
    expect(catalog.tables).toEqual(withoutActions(suite.catalog));
    expect(warningsOf(catalog)).toEqual([
      `hidden-referential-actions ${catalog.defaultSchema}`,
      `hidden-triggers ${catalog.defaultSchema}`,
    ]);
  });

  const tableGrants = () => suite.catalog.tables.map(({ name }) => `SELECT ON \`${name}\``);

  it("with SELECT granted table by table also loses checks and JSON, and is told so", async () => {
    const catalog = await readWith(tableGrants());
    const isShape = ({ name }: { name: string }) => name !== "document";
    const expected = withoutActions(suite.catalog).map((table) => ({ ...table, checks: [] }));
    expect(catalog.tables.filter(isShape)).toEqual(expected.filter(isShape));
    expect(columnsOf(catalog, "document").body!.type.name).toBe("longtext");
    expect(catalog.warnings.map(({ code }) => code)).toEqual([
      "hidden-checks",
      "hidden-referential-actions",
      "hidden-triggers",
    ]);
  });

  it("with SELECT on single columns is told so, and does not take half a key for a key", async () => {
    const catalog = await readWith(["SELECT (category, description) ON lookup"]);
    expect(namesOf(tableOf(catalog, "lookup").columns)).toEqual(["category", "description"]);
    expect(tableOf(catalog, "lookup").primaryKey).toBeUndefined();
    expect(warningsOf(catalog)).toContain("hidden-columns lookup");
  });

  it("with the grants that the warnings ask for gets everything", async () => {
    const catalog = await readWith([
      ...tableGrants(),
      `REFERENCES, TRIGGER ON ${suite.catalog.defaultSchema}.*`,
    ]);
    expect(catalog).toMatchObject({ tables: suite.catalog.tables, warnings: [] });
  });
});

describe.for(mysqlEngines)("a login on %s", (engine) => {
  const suite = suiteDatabase(
    engine,
    `CREATE TABLE permit (id char(36) PRIMARY KEY, seal varbinary(4) DEFAULT 'ok');
    CREATE TABLE counted (id int AUTO_INCREMENT PRIMARY KEY);
    CREATE TRIGGER fill BEFORE INSERT ON permit FOR EACH ROW SET new.id = uuid()`,
  );

  async function readWith(...grants: string[]) {
    const statements = grants.map((grant) => `GRANT ${grant} TO ${user};`);
    await suite.database.exec(`CREATE USER ${user} IDENTIFIED BY '${password}'; ${statements.join("")}`);
    return readAsUser(suite.database).finally(() => suite.database.exec(`DROP USER ${user}`));
  }

  it("is told when it cannot see a trigger that may fill a key", async () => {
    const { defaultSchema } = suite.catalog;
    const catalog = await readWith(`SELECT ON \`${defaultSchema.slice(0, -1).replace("_", "\\_")}%\`.*`);
    expect(tableOf(catalog, "permit")).toEqual({
      ...tableOf(suite.catalog, "permit"),
      hasInsertTrigger: undefined,
    });
    expect(warningsOf(catalog)).toEqual([`hidden-triggers ${defaultSchema}`]);
  });

  it("is not told so where the server numbers every key", async () => {
    expect(warningsOf(await readWith("SELECT ON counted"))).not.toContainEqual(
      expect.stringContaining("triggers"),
    );
  });

  it("sees the trigger with the privilege that the warning names", async () => {
    const catalog = await readWith(`SELECT, TRIGGER ON ${suite.catalog.defaultSchema}.*`);
    expect(tableOf(catalog, "permit").hasInsertTrigger).toBe(true);
    expect(catalog.warnings).toEqual([]);
  });
});

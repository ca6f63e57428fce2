import { randomBytes } from "node:crypto";
import { describe, expect, it } from "vitest";
import type { Catalog } from "../../src/catalog/catalog.js";
import { hasServer } from "../support/databases.js";
import { fixture } from "../support/schemas.js";
import { suiteDatabase } from "./database.js";
import { read, warningsOf, type Readable } from "./read.js";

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

  it("with only SELECT gets all but the referential actions, and a warning", async () => {
    const catalog = await readWith([`SELECT ON ${suite.catalog.defaultSchema}.*`]);
    expect(catalog.tables).toEqual(withoutActions(suite.catalog));
    expect(warningsOf(catalog)).toEqual([`hidden-referential-actions ${catalog.defaultSchema}`]);
  });

  it("with SELECT granted table by table gets the same", async () => {
    const catalog = await readWith(suite.catalog.tables.map(({ name }) => `SELECT ON \`${name}\``));
    expect(catalog.tables).toEqual(withoutActions(suite.catalog));
  });

  it("with the grant that the warning asks for gets everything", async () => {
    const catalog = await readWith([`SELECT, REFERENCES ON ${suite.catalog.defaultSchema}.*`]);
    expect(catalog).toMatchObject({ tables: suite.catalog.tables, warnings: [] });
  });
});

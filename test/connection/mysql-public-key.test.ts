// MySQL 8 takes an account's first password after a start only over TLS, or encrypted with its public key.
import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { generate } from "../../src/index.js";
import { readSource } from "../../src/introspect/read-source.js";
import { hasServer } from "../support/databases.js";
import { scratchFolder } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { runTypeScript, userProject } from "../support/user-project.js";
import { countingPrograms } from "./counting-programs.js";
import { expectFailure } from "./expect-failure.js";

async function shop() {
  const database = await temporaryDatabase(
    "mysql8",
    "CREATE TABLE note (id int PRIMARY KEY); INSERT INTO note VALUES (7)",
  );
  /** The URL of an account that has never logged in. */
  async function newLogin(parameters: string) {
    const url = new URL(database.url);
    url.username = `ann_${randomBytes(4).toString("hex")}`;
    url.password = "first-secret";
    await database.exec(
      `CREATE USER ${url.username} IDENTIFIED BY '${url.password}'; GRANT SELECT ON note TO ${url.username}`,
    );
    onTestFinished(() => database.exec(`DROP USER ${url.username}`));
    return `${url.href}${parameters}`;
  }
  return { database, newLogin };
}

describe.skipIf(!hasServer.mysql8)("a first login to MySQL 8", () => {
  test("is refused without TLS or a key, with the ways out", async () => {
    const { newLogin } = await shop();
    await expectFailure(await newLogin("?ssl-mode=DISABLED"), /needs the server's public key/, {
      hint: /ssl-mode=REQUIRED.*serverRSAPublicKeyFile.*allowPublicKeyRetrieval/,
    });
  });

  test.for([
    "",
    "?sslmode=allow",
    "?useSSL=false&allowPublicKeyRetrieval=true",
    "?ssl-mode=DISABLED&serverRSAPublicKeyFile=key.pem",
  ])("succeeds with '%s'", async (parameters) => {
    const { database, newLogin } = await shop();
    const cwd = scratchFolder();
    const [key] = await database.query("SHOW STATUS LIKE 'Caching_sha2_password_rsa_public_key'");
    writeFileSync(join(cwd, "key.pem"), String(key!.Value));
    const catalog = await readSource(await newLogin(parameters), { cwd, timeoutSeconds: 60 });
    expect(catalog.tables.map(({ name }) => name)).toEqual(["note"]);
  });

  test.for(["typeorm", "mikro-orm", "sequelize"] as const)(
    "succeeds from the data source of %s",
    async (target) => {
      const { newLogin } = await shop();
      const parameters = "?ssl-mode=DISABLED&allowPublicKeyRetrieval=true";
      const cwd = userProject({ "main.ts": countingPrograms[target] });
      await generate({ cwd, source: await newLogin(parameters), target, out: "out" });
      const run = await runTypeScript("main.ts", cwd, { DATABASE_URL: await newLogin(parameters) });
      expect(run).toMatchObject({ status: 0, stdout: "1\n" });
    },
  );
});

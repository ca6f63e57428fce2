import { chmodSync, copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import mysql from "mysql2/promise";
import pg from "pg";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { connect as connectMysql } from "../../src/introspect/mysql/connect.js";
import { connect as connectPostgres } from "../../src/introspect/postgres/connect.js";
import { hasMariaDb, startMariaDb } from "../support/servers/mariadb.js";
import { hasPostgres, startPostgres } from "../support/servers/postgres.js";
import { giveToServer, type Server } from "../support/servers/process.js";
import { client, misnamed, openssl, right } from "./certificates.js";
import { generatedOptions } from "./database-url.js";
import { expectFailure } from "./expect-failure.js";

function install(certificate: string, folder: string, name: string) {
  for (const extension of [".pem", ".key"]) {
    const path = join(folder, name + extension);
    copyFileSync(certificate + extension, path);
    chmodSync(path, 0o600);
    giveToServer(path);
  }
  return join(folder, name);
}

const postgres = {
  name: "postgres" as const,
  isInstalled: hasPostgres(),
  connect: connectPostgres,
  start: () =>
    startPostgres((folder) => {
      const rules = [
        "hostssl all client all cert",
        "hostssl all secure all trust",
        "hostnossl all plain all trust",
      ];
      const owner = ["host all postgres all scram-sha-256", "local all postgres scram-sha-256"];
      writeFileSync(join(folder, "hba"), [...rules, ...owner].join("\n"));
      const [own, trusted] = [install(right, folder, "server"), install(client, folder, "client")];
      const files = [`ssl_cert_file=${own}.pem`, `ssl_key_file=${own}.key`, `ssl_ca_file=${trusted}.pem`];
      return ["ssl=on", `hba_file=${join(folder, "hba")}`, ...files];
    }),
  users: ["CREATE USER client", "CREATE USER secure", "CREATE USER plain"],
  probe: "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()",
  socket: (folder: string) => `host=${folder}`,
  words: { disable: "sslmode=disable", prefer: "sslmode=prefer", require: "sslmode=require" },
  verify: (what: "ca" | "name", ca: string) =>
    `sslmode=verify-${what === "ca" ? "ca" : "full"}&sslrootcert=${ca}.pem`,
  async driverQuery(options: object, sql: string) {
    const connection = new pg.Client(options);
    await connection.connect();
    return (await connection.query(sql).finally(() => connection.end())).rows;
  },
  async reload(server: Server) {
    await server.pause();
    await server.resume();
  },
};

const mariadb = {
  name: "mysql" as const,
  isInstalled: hasMariaDb(),
  connect: connectMysql,
  start: () =>
    startMariaDb((folder) => {
      const [own, trusted] = [install(right, folder, "server"), install(client, folder, "client")];
      return [`--ssl-cert=${own}.pem`, `--ssl-key=${own}.key`, `--ssl-ca=${trusted}.pem`];
    }),
  users: [
    "CREATE USER client REQUIRE X509",
    "CREATE USER secure REQUIRE SSL",
    "GRANT SELECT ON *.* TO client, secure",
  ],
  probe:
    "SELECT variable_value <> '' AS `ssl` FROM information_schema.session_status WHERE variable_name = 'Ssl_cipher'",
  socket: (folder: string) => `socket=${join(folder, "mysqld.sock")}`,
  words: { disable: "ssl-mode=DISABLED", prefer: "ssl-mode=PREFERRED", require: "ssl-mode=REQUIRED" },
  verify: (what: "ca" | "name", ca: string) =>
    `ssl-mode=VERIFY_${what === "ca" ? "CA" : "IDENTITY"}&ssl-ca=${ca}.pem`,
  async driverQuery(options: object, sql: string) {
    const connection = await mysql.createConnection(options);
    return (await connection.query(sql).finally(() => connection.end()))[0] as { ssl: unknown }[];
  },
  reload: (server: Server) => mariadb.driverQuery({ uri: server.url }, "FLUSH SSL").then(() => {}),
};

describe.each([postgres, mariadb])("$name", (engine) => {
  const { words, verify } = engine;

  /** Whether Tablewright's session is encrypted. */
  async function tool(url: string) {
    const connection = await engine.connect(url);
    const [row] = await connection.query<{ ssl: unknown }>(engine.probe).finally(() => connection.close());
    return Boolean(row!.ssl);
  }

  /** Whether the driver's session is encrypted, given the options of the generated file. */
  async function generated(url: string) {
    const connectionOptions = await generatedOptions(engine.name);
    return Boolean((await engine.driverQuery(connectionOptions(url), engine.probe))[0].ssl);
  }

  const both = async (url: string) => [await tool(url), await generated(url)];

  describe.skipIf(!engine.isInstalled || !openssl)("with a self-signed certificate", () => {
    let server: Server;
    const url = (query: string) => `${server.url}?${query}`;
    const urlAs = (user: string, query: string) => url(query).replace(/\/\/.*@/, `//${user}@`);

    beforeAll(async () => {
      server = await engine.start();
      const connection = await engine.connect(server.url);
      for (const sql of engine.users) await connection.query(sql);
      await connection.close();
    });
    afterAll(() => server.stop());

    test.each([
      ["disable", words.disable, false],
      ["require", words.require, true],
      ["verify the CA", verify("ca", right), true],
      ["verify the name", verify("name", right), true],
    ])("%s", async (_, query, encrypted) => {
      expect(await both(url(query))).toEqual([encrypted, encrypted]);
    });

    test("prefer is the default, and encrypts where the data source on this machine does not", async () => {
      expect(await both(server.url)).toEqual([true, false]);
      expect(await both(url(words.prefer))).toEqual([true, false]);
    });

    test("a Unix socket", async () => {
      expect(await both(url(engine.socket(server.folder)))).toEqual([false, false]);
    });

    test("a client certificate", async () => {
      const files = `sslcert=${client}.pem&sslkey=${client}.key`;
      expect(await both(urlAs("client", `${verify("name", right)}&${files}`))).toEqual([true, true]);
      await expect(tool(urlAs("client", words.require))).rejects.toThrow(/refused|password is wrong/);
    });

    test("a login that needs TLS says so without it", async () => {
      const hint = expect.stringMatching(/sslmode=require|requires TLS/);
      await expect(tool(urlAs("secure", words.disable))).rejects.toMatchObject({ hint });
    });

    test.runIf(engine === postgres)(
      "allow and prefer go the other way when pg_hba.conf says so",
      async () => {
        expect(await tool(url("sslmode=allow"))).toBe(false);
        expect(await tool(urlAs("secure", "sslmode=allow"))).toBe(true);
        expect(await tool(urlAs("plain", "sslmode=prefer"))).toBe(false);
        await expect(tool(urlAs("plain", "sslmode=require"))).rejects.toThrow(/login was refused/);

        const connection = await engine.connect(urlAs("secure", "sslmode=allow"));
        await connection.close();
        expect(connection.warnings).toMatchObject([{ code: "connection-tls-differs" }]);
      },
    );

    test.runIf(engine === postgres)("channel binding", async () => {
      expect(await both(url("channel_binding=require"))).toEqual([true, true]);
    });

    test.each([
      ["another CA", verify("ca", misnamed)],
      ["the system's CAs", "ssl=true"],
    ])("a certificate that is checked against %s is refused", async (_, query) => {
      await expectFailure(url(query), /certificate is not trusted/, { hint: /CA/ });
      await expect(generated(url(query))).rejects.toThrow(/self.signed/);
    });

    test("a certificate for another host passes only the check of the CA", async () => {
      install(misnamed, server.folder, "server");
      await engine.reload(server);
      expect(await both(url(verify("ca", misnamed)))).toEqual([true, true]);
      await expect(tool(url(verify("name", misnamed)))).rejects.toThrow(/for another host/);
      await expect(generated(url(verify("name", misnamed)))).rejects.toThrow(/does not match/);
    });
  });

  // The server of the whole run has no certificate, unless it is the developer's own.
  const plainUrl = process.env[`TABLEWRIGHT_TEST_${engine.name.toUpperCase()}_URL`];
  describe.skipIf(!plainUrl?.includes(":throwaway-secret@"))("without TLS", () => {
    test("prefer falls back", async () => {
      expect(await both(`${plainUrl}?${words.prefer}`)).toEqual([false, false]);
    });

    test.each(
      [words.require, "ssl=true", "sslaccept=strict", `sslca=${right}.pem`].slice(0, openssl ? 4 : 3),
    )("mode %# never falls back", async (query) => {
      await expect(tool(`${plainUrl}?${query}`)).rejects.toThrow(/TLS was asked for/);
      await expect(generated(`${plainUrl}?${query}`)).rejects.toThrow(/not support (SSL|secure)/);
    });
  });
});

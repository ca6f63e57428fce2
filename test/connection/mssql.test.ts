import dns from "node:dns";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Connection, type ConnectionConfiguration } from "tedious";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { readSource } from "../../src/introspect/read-source.js";
import { startStandIn } from "../support/mssql/stand-in.js";
import { scratchFolder } from "../support/scratch.js";
import { gateway, misnamed, openssl, right, worker } from "./certificates.js";
import { generatedOptions } from "./database-url.js";
import { expectFailure } from "./expect-failure.js";
import { brokenHalfway } from "./listeners.js";
import { redirecting, withTls } from "./tds-tls.js";

const password = "p@ss #%/;=}";

async function standIn() {
  const script = "CREATE SCHEMA hr\nGO\nCREATE TABLE book (id int)\nGO\nCREATE TABLE hr.clerk (id int)";
  const server = await startStandIn(script, { password });
  onTestFinished(() => server.drop());
  return server;
}

const keywords = (port: number, more: string) =>
  `Server=tcp:127.0.0.1,${port};Initial Catalog=shop;User ID=reader;Password="${password}";${more}`;

const tablesIn = async (source: string) =>
  (await readSource(source, { timeoutSeconds: 60, cwd: "." })).tables.map(({ name }) => name);

async function logInAsGenerated(source: string) {
  const connection = new Connection((await generatedOptions<ConnectionConfiguration>("mssql"))(source));
  const error = await new Promise((resolve) => connection.connect(resolve));
  connection.close();
  expect(error).toBeUndefined();
}

test("each form logs in, from the tool and from the generated file", async () => {
  const { url, port } = await standIn();
  const prisma = `sqlserver://127.0.0.1:${port};database=shop;user=reader;password={p@ss #%/;=}}};encrypt=false`;
  for (const source of [url, prisma, `jdbc:${prisma}`, keywords(port, "Encrypt=False")]) {
    expect(await tablesIn(source)).toEqual(["book", "clerk"]);
    await logInAsGenerated(source);
  }
  expect(await tablesIn(`${prisma};schema=hr`)).toEqual(["clerk"]);
});

test("a wrong password", async () => {
  const { port } = await standIn();
  await expectFailure(keywords(port, "Encrypt=false;Pwd=not-this"), /the user or the password is wrong/);
});

test("a missing database", async () => {
  const { port } = await standIn();
  await expectFailure(keywords(port, "Encrypt=false;Database=absent"), /the database does not exist.*absent/);
});

test.each([
  ["drop", /Cannot read .*closed by the other side/],
  ["stall", /Cannot read .*timed out/],
] as const)("a %s halfway", async (fault, cause) => {
  const url = await brokenHalfway((await standIn()).url, /sys\.indexes/, fault);
  await expectFailure(url, cause, { flags: ["--timeout", "2"] });
});

test("a server with no TLS is never sent the password that was to be encrypted", async () => {
  const { port, logins } = await standIn();
  await expect(tablesIn(keywords(port, "TrustServerCertificate=true"))).rejects.toThrow(/TLS was asked for/);
  expect(logins).toEqual([]);
});

describe.skipIf(!openssl)("with a self-signed certificate", () => {
  async function source(certificate: string, encrypt: "true" | "strict", more: string) {
    return keywords(
      await withTls((await standIn()).port, certificate, encrypt),
      `Encrypt=${encrypt};${more}`,
    );
  }

  test.each([
    ["true", "TrustServerCertificate=true", misnamed],
    ["true", `ServerCertificate=${misnamed}.pem;HostNameInCertificate=localhost`, misnamed],
    ["strict", `ServerCertificate=${right}.pem`, right],
  ] as const)("Encrypt=%s connects when it is trusted (%#)", async (encrypt, trust, certificate) => {
    const trusting = await source(certificate, encrypt, trust);
    expect(await tablesIn(trusting)).toEqual(["book", "clerk"]);
    await logInAsGenerated(trusting);
  });

  test("it is refused by default", async () => {
    const failure = { hint: /TrustServerCertificate/ };
    await expectFailure(await source(right, "true", ""), /certificate is not trusted/, failure);
  });

  test("strict checks it whatever TrustServerCertificate says", async () => {
    const trusting = await source(right, "strict", "TrustServerCertificate=true");
    await expect(tablesIn(trusting)).rejects.toThrow(/not trusted/);
  });

  test("it must name the host", async () => {
    const other = await source(misnamed, "strict", `ServerCertificate=${misnamed}.pem`);
    await expect(tablesIn(other)).rejects.toThrow(/for another host/);
  });
});

describe.skipIf(!openssl)(
  "a JDBC string with a wildcard for the certificate's name, as Azure gives it",
  () => {
    async function redirected(host: string, encrypt: "true" | "strict", secondCertificate = worker) {
      const second = await withTls((await standIn()).port, secondCertificate, encrypt);
      const port = await withTls(
        await redirecting("a1.ring1.worker.database.test", second),
        gateway,
        encrypt,
      );
      const toLoopback = (_host: string, _options: object, found: (...result: unknown[]) => void) =>
        found(null, [{ address: "127.0.0.1", family: 4 }]);
      const lookup = vi.spyOn(dns, "lookup").mockImplementation(toLoopback as never);
      onTestFinished(() => lookup.mockRestore());
      const trusted = [gateway, worker].map((path) => readFileSync(`${path}.pem`, "utf8")).join("");
      const ca = join(scratchFolder({ "ca.pem": trusted }), "ca.pem");
      return (
        `jdbc:sqlserver://${host}:${port};database=shop;user=reader;password="${password}";encrypt=${encrypt};` +
        `trustServerCertificate=false;hostNameInCertificate=*.database.test;serverCertificate=${ca}`
      );
    }

    test("logs in after a redirect, from the tool and from the generated file", async () => {
      const source = await redirected("shop.database.test", "true");
      expect(await tablesIn(source)).toEqual(["book", "clerk"]);
      await logInAsGenerated(source);
    });

    test.each([
      ["shop.privatelink.database.test", "true"],
      ["shop.database.test", "strict"],
    ] as const)("the tool follows it from %s with encrypt=%s too", async (host, encrypt) => {
      expect(await tablesIn(await redirected(host, encrypt))).toEqual(["book", "clerk"]);
    });

    test("the second server's certificate must name it", async () => {
      const source = await redirected("shop.database.test", "true", gateway);
      await expect(tablesIn(source)).rejects.toThrow(/for another host/);
    });
  },
);

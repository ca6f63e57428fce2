import { inspect } from "node:util";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { readSource } from "../../src/introspect/read-source.js";
import { redact } from "../../src/introspect/redact.js";
import { runCli } from "../support/cli.js";
import { hasServer } from "../support/databases.js";
import { casesOfRun } from "../support/full-run.js";
import { readFiles, scratchFolder } from "../support/scratch.js";
import { freePort } from "../support/servers/process.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { expectFailure } from "./expect-failure.js";

const password = "Zq1x@Zq2x#Zq3x%Zq4x/Zq5x;Zq6x=Zq7x} Zq8x";
const encoded = encodeURIComponent(password);
const anyPiece = /zq\dx/i;

afterEach(() => void vi.unstubAllEnvs());

const port = await freePort();
const refused = /connection was refused/;
const spellings: [string, RegExp][] = [
  [`postgres://ann:${password}@127.0.0.1:${port}/shop`, refused],
  [`mysql://ann:${encoded}@127.0.0.1:${port}/shop`, refused],
  [`sqlserver://127.0.0.1:${port};user=ann;password={${password.replace("}", "}}")}}`, refused],
  [`Server=127.0.0.1,${port};User Id=ann;Password=${password}`, refused],
  [`host=127.0.0.1 port=${port} password=${password}`, /cannot be used/],
  [`Server=db;User Id=ann;Password="${password}"`, /ambiguous/],
  [`ann:${password}@db/shop`, /neither an existing file/],
];
const moreSpellings: [string, RegExp][] = [
  [`jdbc:postgresql://127.0.0.1:${port}/shop?password=${password}`, refused],
  [`host=127.0.0.1 port=${port} password='${password}'`, refused],
  [`postgres://ann:${encoded}`, /port must be a number/],
  [`postgres://ann:${password}@db`, /unclear where the password ends/],
  ["postgres://ann:Zq1x@Zq2x&app=Zq3x@db/shop", /unclear where the password ends/],
  [`postgres:/ann:${password}@db/shop`, /cannot be used/],
  [`postgress://ann:${password}@db/shop`, /not supported/],
  [`postgres//ann:${password}@db/shop`, /neither an existing file/],
  [`"mysql://ann:${password}@db/shop`, /neither an existing file/],
  [`sqlite:ann:${password}@db/shop`, /neither an existing file/],
  [`ann:${password}@tcp(db:3306)/shop`, /neither an existing file/],
  [`Data Source=absent.db;Password="${password}"`, /does not exist/],
  [`mssql:Server=db;Password='${password}`, /cannot be used/],
  ["mssql:Server=db;Password=Zq1x;Integrated Security=Zq2x", /Integrated Security must be/],
  ["postgres://db/shop?password=Zq1x&root_certificate=Zq2x", /Cannot read a certificate/],
];

test.each(casesOfRun(spellings, 0, 3))("--verbose shows no password of %s", async (source, cause) => {
  expect(await expectFailure(source, cause, { flags: ["--verbose"] })).not.toMatch(anyPiece);
});

test.each([...spellings, ...moreSpellings])(
  "an error and its causes hold no password of %s",
  async (source, cause) => {
    const error = await readSource(source, { timeoutSeconds: 60, cwd: scratchFolder() }).catch(
      (error) => error,
    );
    expect(error.message).toMatch(cause);
    expect(inspect(error, { depth: null, showHidden: true })).not.toMatch(anyPiece);
  },
);

describe("redact", () => {
  test.each([...spellings, ...moreSpellings])("hides the password when %s is itself repeated", (source) => {
    expect(redact(`at ${source} and ${JSON.stringify(source)}`, source)).not.toMatch(anyPiece);
  });

  test("hides other spellings, and pieces that were taken for something else", () => {
    expect(redact(`${password}, ${encoded}, host Zq2x`, `mysql://a:${password}@db/x`)).toBe(
      "***, ***, host ***",
    );
    expect(redact(password, `mysql://a:${encoded}@db/x`)).toBe("***");
  });

  test("hides the passwords of the environment", () => {
    vi.stubEnv("PGPASSWORD", "first-one").stubEnv("MYSQL_PWD", "second-one");
    expect(redact("first-one second-one", "postgres://db/shop")).toBe("*** ***");
  });

  test("leaves the rest readable", () => {
    expect(redact("a bad database", "postgres://ann:a@db/shop")).toBe("*** bad database");
    const text = "ann@corp at server:5432/shop";
    expect(redact(text, "postgres://server:5432/shop?user=ann@corp&password=secret")).toBe(text);
    expect(redact(text, "Password=secret;Host=server;Database=shop")).toBe(text);
  });
});

describe.each(casesOfRun(["postgres", "mysql"] as const))("a %s login with an odd password", (engine) => {
  test.skipIf(!hasServer[engine])(
    "works in every spelling, and the password is written nowhere",
    async () => {
      const database = await temporaryDatabase(engine, "CREATE TABLE book (id int PRIMARY KEY)");
      const { host, hostname, port, pathname } = new URL(database.url);
      const name = pathname.slice(1);
      await database.exec(
        engine === "postgres"
          ? `CREATE USER ${name} PASSWORD '${password}'`
          : `CREATE USER ${name} IDENTIFIED BY '${password}'; GRANT SELECT ON ${name}.* TO ${name}`,
      );
      onTestFinished(() => database.exec(`DROP USER ${name}`));

      const cwd = scratchFolder();
      const keywords = `${engine}:Server=${hostname};Port=${port};Database=${name};Uid=${name};Pwd="${password}"`;
      const runs = [
        await runCli(["generate", `${engine}://${name}:${password}@${host}/${name}`, "--verbose"], { cwd }),
        await runCli(["snapshot", `${keywords};Zq9x=1`, "--out", "schema.json", "--verbose"], { cwd }),
        await runCli(["inspect", `${engine}://${name}@${host}/${name}`, "--format", "json", "--verbose"], {
          cwd,
          env: { PGPASSWORD: password, MYSQL_PWD: password },
        }),
      ];
      expect(runs).toMatchObject([{ status: 0 }, { status: 0 }, { status: 0 }]);
      expect(runs[1]!.stderr).toContain("A keyword after the password");
      const files = readFiles(cwd);
      expect(JSON.stringify([runs, files])).not.toMatch(anyPiece);
      expect(files["schema.json"]).not.toMatch(new RegExp(`${hostname}|${port}\\b|connection`));
    },
  );
});

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { Connection, type ConnectionConfiguration } from "tedious";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import type { Engine } from "../../src/catalog/catalog.js";
import { detectSource } from "../../src/introspect/detect-source.js";
import { readString as mssql } from "../../src/introspect/mssql/connect.js";
import { readString as mysql } from "../../src/introspect/mysql/connect.js";
import { readString as postgres } from "../../src/introspect/postgres/connect.js";
import { readString as sqlite } from "../../src/introspect/sqlite/connect.js";
import { fromRoot } from "../support/paths.js";
import { scratchFolder, writeFiles } from "../support/scratch.js";
import { generatedOptions, parserSources } from "./database-url.js";
import { pem, strings } from "./strings.js";

// Nothing in this file connects: it looks only at the options that a string gives.
const readers = { postgres, mysql, mssql, sqlite };
const engines = Object.keys(readers) as Engine[];
const cwd = scratchFolder({
  "ca.pem": pem("CA"),
  "client.pem": pem("CERT"),
  "client.key": pem("KEY"),
  "app.db": "SQLite format 3\0",
});

function read(source: string) {
  const { kind } = detectSource(source, cwd);
  return readers[kind as Engine](source, cwd);
}

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (/^(PG|MYSQL_)/.test(name)) vi.stubEnv(name, undefined);
  vi.stubEnv("HOME", cwd);
  vi.spyOn(process, "cwd").mockReturnValue(cwd);
});

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe.each(engines)("%s", async (engine) => {
  const generated = await generatedOptions(engine);

  test.each(strings[engine])("the tool and the generated file agree on %j", (source, expected) => {
    expect(detectSource(source, cwd).kind).toBe(engine);
    expect(readers[engine](source, cwd).options).toStrictEqual(expected);
    expect(generated(source)).toStrictEqual(expected);
  });

  test("the generated file does not throw when the variable is unset", () => {
    expect(generated(undefined)).toBeTypeOf("object");
  });

  test.skipIf(engine === "sqlite")("any password arrives whole, encoded or quoted", () => {
    const unit = fc.constantFrom(..."ab1@#%/;=}{'\"\\?&:+ é");
    const property = fc.property(fc.string({ unit, minLength: 1 }), (password) => {
      const keywords = `${engine}:Server=db;Password=`;
      const sources = [
        `${engine}://ann:${encodeURIComponent(password)}@db/shop`,
        `${engine}://db/shop?password=${encodeURIComponent(password)}`,
        `${keywords}"${password.replaceAll('"', '""')}";Database=shop`,
        `${keywords}{${password.replaceAll("}", "}}")}}`,
        ...(password.includes("%") ? [] : [`${engine}://ann:${password}@db/shop`]),
      ];
      for (const source of sources) {
        const expected = engine === "mssql" ? { authentication: { options: { password } } } : { password };
        expect(read(source).options).toMatchObject(expected);
        expect(generated(source)).toStrictEqual(read(source).options);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

test("the generated files compile under the strictest settings, as ESM and as CommonJS", () => {
  const files = ["module", "commonjs"].flatMap((type) => [
    [`${type}/package.json`, JSON.stringify({ type })],
    ...engines.flatMap(parserSources).map(([name, text]) => [`${type}/${name}.ts`, text]),
  ]);
  const flags = ["strict", "noUnusedLocals", "noUnusedParameters", "isolatedModules", "declaration", "noEmit"]
    .concat(["exactOptionalPropertyTypes", "noUncheckedIndexedAccess", "noPropertyAccessFromIndexSignature"])
    .concat(["skipLibCheck", "erasableSyntaxOnly"]);
  const compilerOptions = {
    ...Object.fromEntries(flags.map((flag) => [flag, true])),
    target: "es2020",
    module: "nodenext",
    types: ["node"],
    typeRoots: [fromRoot("node_modules/@types")],
  };
  const folder = scratchFolder({
    ...Object.fromEntries(files),
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  });
  const compiler = fromRoot("node_modules/typescript-native/bin/tsc");
  const { stdout, status } = spawnSync(process.execPath, [compiler, "-p", folder], { encoding: "utf8" });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});

test.each(engines)(
  "the parser for %s is Tablewright's own files, whole, and imports only from Node",
  (engine) => {
    const sources = parserSources(engine);
    expect(sources.map(([name]) => name)).toContain(`support/connection/${engine}`);
    for (const [name, text] of sources) {
      expect(text).toBe(readFileSync(fromRoot(`${name.replace("support", "src")}.ts`), "utf8"));
      expect(text).not.toMatch(/ from "(?!node:|\.\/)/);
    }
  },
);

test.each(strings.mssql)("tedious accepts the options of %j", (source) => {
  const options = mssql(source, cwd).options;
  expect(new Connection(options as ConnectionConfiguration).config).toMatchObject(options);
});

describe("the environment", () => {
  test("fills in what a PostgreSQL string leaves out", () => {
    const variables = {
      HOST: "env",
      PORT: "1",
      USER: "bo",
      PASSWORD: "pw",
      DATABASE: "d",
      SSLMODE: "require",
    };
    for (const [name, value] of Object.entries(variables)) vi.stubEnv(`PG${name}`, value);
    const options = { host: "env", port: 1, user: "bo", password: "pw", database: "d" };
    expect(read("postgres://").options).toEqual({ ...options, ssl: { rejectUnauthorized: false } });
    expect(read("host=db dbname=shop sslmode=disable").options).toEqual({
      ...options,
      host: "db",
      database: "shop",
      ssl: false,
    });
  });

  test("gives libpq's default CA to the modes that verify", () => {
    const home = scratchFolder();
    writeFiles(home, { ".postgresql/root.crt": pem("HOME") });
    vi.stubEnv("HOME", home).stubEnv("USERPROFILE", home);
    expect(postgres("host=db sslmode=verify-full", cwd).options.ssl).toMatchObject({ ca: pem("HOME") });
    expect(postgres("host=db sslrootcert=system", cwd).options.ssl).not.toHaveProperty("ca");
  });

  test("gives MySQL its password", () => {
    vi.stubEnv("MYSQL_PWD", "pw");
    expect(read("mysql://ann@db/shop").options).toMatchObject({ password: "pw" });
  });
});

test.each([
  ["", /source is empty/],
  ["Server=db;Database=shop;User Id=ann;Password=x", /ambiguous/],
  ["oracle://ann:x@db/shop", /oracle:\/\/ are not supported/],
  ["postgres://ann:x@db:port/shop", /port must be a number/],
  ["mysql://ann:x@db:70000/shop", /port must be a number/],
  ["postgres://ann:x@db/my@shop", /unclear where the password ends/],
  ["postgres://db/shop?sslmode=requir", /TLS mode must be one of/],
  ["mysql://db/shop?useSSL=maybe", /TLS mode must be one of/],
  ["postgres://db/shop?sslrootcert=missing.pem", /Cannot read a certificate.*missing\.pem/],
  ["postgres://db/shop?sslrootcert=app.db", /not in PEM format/],
  ["service=shop", /Service files are not read/],
  ["host=db password=a b", /has a space/],
  ["host=db password='a", /has a space/],
  ["Host=db;Username=ann;Password=a;b;Database=shop", /has a semicolon/],
  ['mssql:Server=db;Password="a', /has a semicolon/],
  ["Server=db,1433;Encrypt=maybe", /Encrypt must be one of/],
  ["Server=db;Database=shop;Trusted_Connection=True", /Windows login needs User Id=DOMAIN/],
  ["Server=(localdb)\\MSSQLLocalDB;Integrated Security=true", /LocalDB/],
  ["Server=db;Authentication=Active Directory Interactive", /Authentication must be one of/],
  ["Server=db;Authentication=ActiveDirectoryServicePrincipal;User Id=a;Password=x", /needs Tenant Id/],
])("refuses %j", (source, message) => {
  const refusal = {
    name: "TablewrightError",
    message: expect.stringMatching(message),
    hint: expect.any(String),
  };
  expect(() => read(source)).toThrow(expect.objectContaining(refusal));
});

test.each([
  ["postgres://db/shop?sslmod=require", ['The keyword "sslmod" is unknown']],
  ["Server=db,1433;Failover Partner=b;Password=x", [/"failover partner"/i]],
  [
    "Server=db,1433;Password=x;rest=y;more=",
    ["A keyword after the password", "A keyword after the password"],
  ],
  ["postgres://a:1,b:2/shop", ["Only the first of the hosts"]],
  ["Server=db,1433;Max Pool Size=5;Connect Timeout=30;Application Name=app", []],
  ["postgres://db/shop?pgbouncer=true&sslmode=require&schema=a", []],
])("warns of what it ignores in %j", (source, expected) => {
  const messages = read(source).warnings.map(({ message }) => message);
  expect(messages).toEqual(expected.map((part) => expect.stringMatching(part)));
});

test.each([
  ["postgres://db/shop?schema=Sales", ["Sales"]],
  ['jdbc:postgresql://db/shop?currentSchema=Sales,"A,b"', ["sales", "A,b"]],
  ['Host=db;Search Path="$user, hr"', ["hr"]],
  ["sqlserver://db;schema=hr", ["hr"]],
])("finds the schemas in %j", (source, schemas) => {
  expect(read(source)).toMatchObject({ schemas });
});

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { explainFailure } from "../../src/introspect/postgres/connect.js";
import { readSource } from "../../src/introspect/read-source.js";
import { hasServer } from "../support/databases.js";
import { casesOfRun } from "../support/full-run.js";
import { scratchFolder } from "../support/scratch.js";
import { freePort } from "../support/servers/process.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { expectFailure } from "./expect-failure.js";
import { brokenHalfway, listen } from "./listeners.js";

const soon = { flags: ["--timeout", "0.5"], hint: /--timeout/ };
const options = { timeoutSeconds: 60, cwd: "." };

describe.each(casesOfRun(["postgres", "mysql", "mssql"], 0, 2))("%s", (engine) => {
  const at = (port: number) => `${engine}://ann:secret@127.0.0.1:${port}/shop`;

  test("a refused connection", async () => {
    const port = await freePort();
    await expectFailure(at(port), new RegExp(`127.0.0.1:${port}: the connection was refused`), {
      hint: /running/,
    });
  });

  // The server never closes its side, so a socket left open would keep the command from ending.
  test("a server that accepts and never answers", async () => {
    await expectFailure(at(await listen(() => {})), /timed out with no answer \(waited 0.5 s\)/, soon);
  });

  test("a server that hangs up at once", async () => {
    const source = at(await listen((socket) => socket.destroy()));
    await expect(readSource(source, options)).rejects.toThrow(/closed by the other side/);
  });

  test("a server of another kind", async () => {
    const source = at(await listen((socket) => socket.end("HTTP/1.1 400 Bad Request\r\n\r\n")));
    await expect(readSource(source, options)).rejects.toMatchObject({ hint: expect.stringMatching(/port/) });
  });

  test("a signal ends the wait and closes the socket", async () => {
    const controller = new AbortController();
    let closed: Promise<unknown> | undefined;
    const port = await listen((socket) => {
      closed = new Promise((resolve) => socket.resume().on("end", resolve).on("close", resolve));
      controller.abort();
    });
    await expect(readSource(at(port), { ...options, signal: controller.signal })).rejects.toThrow(
      /cancelled/,
    );
    await closed;
  });
});

describe.each(casesOfRun(["postgres", "mysql"] as const, 1))("a %s server", (engine) => {
  const onServer = test.skipIf(!hasServer[engine]);
  const plainUrl = async () =>
    `${(await temporaryDatabase(engine, "CREATE TABLE t (id int)")).url}?sslmode=disable`;
  const columnsQuery = /pg_attribute|information_schema\.columns/i;

  onServer("with a wrong password", async () => {
    const url = Object.assign(new URL(await plainUrl()), { password: "not-this" });
    await expectFailure(url.href, /the user or the password is wrong/);
  });

  onServer("without the database", async () => {
    const url = Object.assign(new URL(await plainUrl()), { pathname: "absent" });
    await expectFailure(url.href, /the database does not exist.*absent/);
  });

  onServer("that drops the connection halfway", async () => {
    const url = await brokenHalfway(await plainUrl(), columnsQuery, "drop");
    await expectFailure(url, /Cannot read .*closed by the other side/);
  });

  onServer("that falls silent halfway", async () => {
    const url = await brokenHalfway(await plainUrl(), columnsQuery, "stall");
    await expectFailure(url, /Cannot read .*timed out/, { ...soon, flags: ["--timeout", "2"] });
  });

  test("whose socket is not there", async () => {
    const socket = encodeURIComponent(join(scratchFolder(), "absent"));
    await expect(readSource(`${engine}://ann@${socket}/shop`, options)).rejects.toThrow(
      /socket does not exist/,
    );
  });
});

test.each([
  ["a missing file", "absent.db", /absent\.db does not exist/],
  ["a missing file in a URL", "sqlite:absent.db", /absent\.db does not exist/],
  ["a file that is no database", "notes.txt", /notes\.txt: the file is not a SQLite database/],
  ["a damaged snapshot", "schema.json", /schema\.json is damaged/],
])("%s", async (_, source, cause) => {
  const cwd = scratchFolder({
    "notes.txt": "CREATE TABLE t (id int);\n".repeat(50),
    "schema.json": '{"format":',
  });
  await expectFailure(source, cause, { cwd });
});

// These errors are built rather than provoked, which would take a network.
test.each([
  ["ENOTFOUND", "the host was not found"],
  ["EAI_AGAIN", "the host was not found"],
  ["EHOSTUNREACH", "the host is unreachable"],
  ["ETIMEDOUT", "the connection timed out"],
])("%s is explained, also among the errors of several addresses", (code, problem) => {
  const error = Object.assign(new Error("connect"), { code });
  expect(explainFailure(error)).toMatchObject({ problem });
  expect(explainFailure(new Error("wrapped", { cause: new AggregateError([error]) }))).toMatchObject({
    problem,
  });
});

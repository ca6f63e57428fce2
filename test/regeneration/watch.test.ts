import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { startCli } from "../support/cli.js";
import { isFullRun } from "../support/full-run.js";
import { readFiles, scratchFolder } from "../support/scratch.js";
import { hasPostgres, startPostgres } from "../support/servers/postgres.js";
import { addMethod, addNickname, emptyProject, shop, totalToText } from "./project.js";

function startWatching(args: string[]) {
  const { child, output, finished } = startCli([...args, "--watch", "--interval", "0.1"]);
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await finished;
  });
  return {
    prints: (stream: "stdout" | "stderr", text: string) =>
      expect.poll(() => output[stream], { timeout: 120_000 }).toContain(text),
    stop() {
      child.kill("SIGINT");
      return finished;
    },
  };
}

test("--watch follows the schema, waits out a conflict, and ends on Ctrl-C", async () => {
  const project = await emptyProject();
  const watcher = startWatching(project.args);
  await watcher.prints("stderr", "Watching");
  project.edit("customer.ts", addMethod);
  project.edit("invoice.ts", ["total!: number", "total!: Money"]);
  await project.database.exec(addNickname);
  await watcher.prints("stdout", "+ Customer.nickname");
  expect(project.read("customer.ts")).toMatch(/nickname[^]*greet/);

  await project.database.exec(`BEGIN; ${totalToText}; COMMIT`);
  await watcher.prints("stderr", "You edited Invoice.total");
  project.edit("invoice.ts", ["total!: Money", "total!: number"]);
  await watcher.prints("stdout", "~ Invoice.total: number -> string");
  expect((await watcher.stop()).status).toBe(0);
  await project.generate("--check");
});

test.runIf(isFullRun && hasPostgres())("--watch survives a restart of the database", async () => {
  const server = await startPostgres();
  onTestFinished(() => server.stop());
  async function exec(sql: string) {
    const client = new pg.Client(server.url);
    await client.connect();
    await client.query(sql).finally(() => client.end());
  }
  await exec(shop);
  const out = scratchFolder();
  const watcher = startWatching(["generate", server.url, "--out", out]);
  await watcher.prints("stderr", "Watching");
  await server.pause();
  await watcher.prints("stderr", "Still watching");
  await server.resume();
  await exec(addNickname);
  await watcher.prints("stdout", "+ Customer.nickname");
  expect(readFiles(out)["customer.ts"]).toContain("nickname");
  expect((await watcher.stop()).status).toBe(0);
});

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromiumPath } from "./chromium.js";
import { fromRoot } from "./paths.js";
import { startServers } from "./servers/start-servers.js";

/** Builds the package in a scratch folder, so that the tests run today's source and leave dist/ alone. */
function buildPackage(scratch: string) {
  const folder = join(scratch, "tablewright");
  mkdirSync(folder);
  for (const name of ["package.json", "presets", "src/connection", "support", "templates"]) {
    cpSync(fromRoot(name), join(folder, name), { recursive: true });
  }
  symlinkSync(fromRoot("node_modules"), join(folder, "node_modules"), "junction");
  const compiler = fromRoot("node_modules/typescript-native/bin/tsc");
  const dist = join(folder, "dist");
  execFileSync(process.execPath, [compiler, "-p", fromRoot(), "--noCheck", "--outDir", dist], {
    stdio: "inherit",
  });
  execFileSync(process.execPath, [fromRoot("scripts/bundle.js"), dist], { stdio: "inherit" });
}

function reportMissing() {
  const missing = [
    !process.env.TABLEWRIGHT_TEST_POSTGRES_URL && "PostgreSQL (PGlite stands in where it can)",
    !process.env.TABLEWRIGHT_TEST_POSTGRES18_URL &&
      "PostgreSQL 18 (for a full run, see test/runtimes/install-programs)",
    !process.env.TABLEWRIGHT_TEST_MYSQL_URL && "MariaDB",
    !process.env.TABLEWRIGHT_TEST_MYSQL57_URL &&
      "MySQL 5.7 (for a full run, see test/runtimes/install-programs)",
    !process.env.TABLEWRIGHT_TEST_MYSQL8_URL &&
      "MySQL 8 (for a full run, see test/runtimes/install-programs)",
    !process.env.TABLEWRIGHT_CORPUS && "the corpus (set TABLEWRIGHT_CORPUS)",
    !chromiumPath && "Chromium (install it, or set TABLEWRIGHT_TEST_CHROMIUM to its program)",
  ].filter(Boolean);
  if (missing.length === 0) return;
  if (process.env.TABLEWRIGHT_TEST_ALL) throw new Error(`A full run needs ${missing.join(" and ")}.`);
  for (const name of missing) console.log(`Skipping the tests that need ${name}.`);
}

export default async function setup() {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "tablewright-test-")));
  const servers = await startServers();
  async function teardown() {
    await servers.stop();
    rmSync(scratch, { recursive: true, force: true });
  }
  Object.assign(process.env, servers.environment, {
    TABLEWRIGHT_TEST_SCRATCH: scratch,
  });
  try {
    reportMissing();
    buildPackage(scratch);
  } catch (error) {
    await teardown();
    throw error;
  }
  return teardown;
}

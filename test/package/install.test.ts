import { execFileSync } from "node:child_process";
import { cpSync, existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { start } from "../support/cli.js";
import { isFullRun } from "../support/full-run.js";
import { fromRoot } from "../support/paths.js";
import { fixture } from "../support/schemas.js";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { shopFolder } from "../support/shop.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { typeErrors } from "../support/user-project.js";

async function run(program: string, args: string[], cwd: string) {
  const result = await start(program, args, { cwd }).finished;
  expect(result.status, result.stdout + result.stderr).toBe(0);
  return result.stdout;
}

const bin = (project: string) => join(project, "node_modules/.bin/tablewright");

/** The files of the checkout as they are now, without what has been built in it. */
function copyOfCheckout() {
  const folder = scratchFolder();
  const listing = execFileSync("git", ["ls-files", "-coz", "--exclude-standard"], {
    cwd: fromRoot(),
    encoding: "utf8",
  });
  for (const path of listing.split("\0").filter((path) => path && existsSync(fromRoot(path)))) {
    cpSync(fromRoot(path), join(folder, path));
  }
  return folder;
}

// These need the npm registry and take minutes.
describe.runIf(isFullRun)("installed from a git URL", () => {
  let project: string;

  beforeAll(async () => {
    const checkout = copyOfCheckout();
    const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
    for (const args of [
      ["init", "-q"],
      ["add", "."],
      [...identity, "commit", "-qm", "Copy"],
    ])
      await run("git", args, checkout);
    project = scratchFolder({ "package.json": '{ "name": "app", "type": "module" }' });
    await run("npm", ["install", "--prefer-offline", `git+${pathToFileURL(checkout)}`], project);
  }, 900_000);

  test("the package has templates and types, and no tests", () => {
    const paths = Object.keys(readFiles(join(project, "node_modules/tablewright")));
    expect(paths).toEqual(expect.arrayContaining(["LICENSE", "templates/entity.hbs", "dist/index.d.ts"]));
    expect(paths.filter((path) => /^(test|fixtures|bench|examples)\//.test(path))).toEqual([]);
  });

  test("it generates from SQLite", async () => {
    const args = ["generate", join(shopFolder(), "shop.db"), "--out", "shop"];
    expect(await run(bin(project), args, project)).toContain("4 entities");
  });

  test("it generates from PostgreSQL without the SQLite driver, with a typed config", async () => {
    // As after a failed native build.
    rmSync(join(project, "node_modules/better-sqlite3/build"), { recursive: true });
    const { url } = await temporaryDatabase("postgres", fixture("shapes", "postgres"));
    await run(bin(project), ["init"], project);
    writeFiles(project, {
      ".env": `DATABASE_URL=${url}`,
      "tsconfig.json":
        '{ "compilerOptions": { "module": "nodenext", "strict": true }, "files": ["tablewright.config.ts"] }',
    });
    expect(await run(bin(project), ["generate"], project)).toContain("30 relationships");
    expect(readFiles(join(project, "src/entities"))).toHaveProperty(["data-source.ts"]);
    await run(bin(project), ["generate", `jdbc:${url}`, "--out", "parsed"], project);
    expect(readFiles(join(project, "parsed"))).toHaveProperty(["support/connection/postgres.ts"]);
    expect(await typeErrors(project)).toBe("");

    const sqlite = await start(bin(project), ["generate", join(shopFolder(), "shop.db")], { cwd: project })
      .finished;
    expect(sqlite).toMatchObject({ status: 2, stderr: expect.stringContaining("better-sqlite3") });
  });
});

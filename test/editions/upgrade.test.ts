import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isFullRun } from "../support/full-run.js";
import { fromRoot } from "../support/paths.js";
import { writeFiles } from "../support/scratch.js";
import { typeErrors } from "../support/user-project.js";
import { expectedRun, releasedApplication } from "./released-application.js";

const page = readFileSync(fromRoot("docs/editions.md"), "utf8");
const blocksOf = (language: string) =>
  Array.from(
    page.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)\\n\`\`\`$`, "gm")),
    ([, block]) => block!,
  );

const [edition, localTime] = blocksOf("json").map((block) => JSON.parse(block));

/** Each change that the page shows as a diff: the lines before, and after. */
const changes = blocksOf("diff")
  .flatMap((block) => block.split("\n\n"))
  .map((hunk) => ["-", "+"].map((sign) => hunk.match(new RegExp(`(?<=^\\${sign}).*`, "gm"))!.join("\n")));

test.runIf(isFullRun).each([
  ["typeorm-schema", "local"],
  ["typeorm-decorators", "UTC"],
  ["mikro-orm", "UTC"],
  ["sequelize", "UTC"],
] as const)("the steps in the docs take %s from edition 1 to 2, with %s times", async (name, zone) => {
  const application = await releasedApplication(name);
  const { cwd } = application;
  const edit = (path: string, change: (text: string) => string) =>
    writeFiles(cwd, { [path]: change(readFileSync(join(cwd, path), "utf8")) });
  const adapt = (text: string) =>
    changes.reduce((rest, [before, after]) => rest.replace(before!, after!), text);

  await application.generate();
  edit("tablewright.config.json", (text) =>
    JSON.stringify({ ...JSON.parse(text), ...edition, ...(zone === "local" && localTime) }),
  );
  // The program imports database-url.ts, which therefore stays.
  rmSync(join(cwd, "entities/data-source.ts"));
  expect((await application.generate()).changes).toContain("~ edition: 1 -> 2");
  expect(application.files()).not.toHaveProperty(["corrections.ts"]);
  expect(application.files()["data-source.ts"]).not.toContain("connectionOptions");

  if (name.startsWith("typeorm")) {
    edit("main.ts", adapt);
    const missed = await application.attempt("own");
    expect(missed).toMatchObject({ status: 1, stderr: expect.stringContaining("new GeneratedDataSource") });
    edit("own-data-source.ts", adapt);
  }

  expect(await typeErrors(cwd)).toBe("");
  expect(await application.run("own")).toEqual(expectedRun(name, zone));
  expect(await application.run("generated")).toEqual(expectedRun(name, zone));
  expect(await application.generate({ dryRun: true })).toMatchObject({ edition: 2, changed: false });
});

import { expect, test } from "vitest";
import { generate, type Config } from "../../src/index.js";
import { scratchFolder } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";

const packages = { typeorm: "typeorm", "mikro-orm": "@mikro-orm/core", sequelize: "sequelize" };

test.for<[keyof typeof packages, configured: string | undefined, installed: string | undefined, RegExp?]>([
  ["typeorm", undefined, undefined],
  ["typeorm", "0.3", undefined],
  ["typeorm", "1", "1.1.99"],
  ["typeorm", "9", undefined, /TypeORM 9 is not .* Install typeorm@1\.1\.\d+\.$/],
  ["typeorm", "9", "1.1.4", /asks for TypeORM 9, but 1\.1\.4 is installed\. Correct the config\.$/],
  [
    "typeorm",
    undefined,
    "0.2.45",
    /0\.2\.45 is not .* drop the foreign keys .* Install typeorm@0\.3\.\d+\.$/,
  ],
  ["typeorm", undefined, "1.2.0-beta.1", /1\.2\.0-beta\.1 is not/],
  ["typeorm", "0.3", "1.1.4", /Install typeorm@0\.3\.\d+, or correct the config\.$/],
  ["mikro-orm", "6", undefined],
  ["mikro-orm", "7", undefined],
  ["mikro-orm", "7.1", undefined],
  ["mikro-orm", "6.6", "6.6.10"],
  ["mikro-orm", "6.5", undefined, /would drop every table that has no entity/],
  [
    "mikro-orm",
    "6",
    "6.6.2",
    /6\.6\.2 is not .* would drop every table .* Install @mikro-orm\/core@6\.6\.\d+\.$/,
  ],
  ["mikro-orm", undefined, "7.1.0", /would drop triggers .* Install @mikro-orm\/core@7\./],
  [
    "sequelize",
    undefined,
    "6.1.0",
    /6\.1\.0 is not among the supported releases\. Install sequelize@6\.37\.\d+\.$/,
  ],
  ["sequelize", undefined, "7.0.0-alpha.9", /Install sequelize@6\.37\.\d+\.$/],
])("%s with %s in the config and %s installed", async ([name, version, installed, expected]) => {
  const { url } = await temporaryDatabase("sqlite", "CREATE TABLE note (id integer PRIMARY KEY)");
  const manifest = {
    [`node_modules/${packages[name]}/package.json`]: JSON.stringify({ version: installed }),
  };
  const cwd = scratchFolder(installed ? manifest : {});
  const target: Config["target"] = { name, version };
  const { warnings } = await generate({ source: url, target, cwd, dryRun: true });
  expect(warnings.filter(({ code }) => code === "orm-release").map(({ message }) => message)).toEqual(
    expected ? [expect.stringMatching(expected)] : [],
  );
});

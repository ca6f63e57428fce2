import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { Sequelize, type Options } from "sequelize";
import { onTestFinished, vi } from "vitest";
import type { Config } from "../../../src/index.js";
import { generateProject } from "../../conformance/project.js";
import { sequelize as adapter } from "../../conformance/sequelize/adapter.js";
import { createDatabase, everyEngine, hasServer, type TestEngine } from "../../support/databases.js";

// That driver gives up on a connection after one second, which a busy machine can exceed.
const mariadb: Options = { dialect: "mariadb", dialectOptions: { connectTimeout: 60_000 } };

/** Each server of this run, and MariaDB again under Sequelize's other dialect for it. */
export const setups: { name: string; engine: TestEngine; options?: Options }[] = [
  ...everyEngine
    .filter((engine) => engine !== "postgres" || hasServer.postgres)
    .map((engine) => ({ name: engine, engine })),
  ...(hasServer.mysql ? [{ name: "the mariadb dialect", engine: "mysql", options: mariadb } as const] : []),
];

/** The generated `index.ts`, loaded into this process. It has every safeguard, unless the config says otherwise. */
export async function loadModels(url: string, config?: Config) {
  const { folder, warnings } = await generateProject(adapter, "schema", url, {
    safeguards: "all",
    ...config,
  });
  const [entry, outfile] = [join(folder, "src/index.ts"), join(folder, "index.cjs")];
  buildSync({ entryPoints: [entry], outfile, bundle: true, platform: "node", packages: "external" });
  return { models: (await import(pathToFileURL(outfile).href)).default, warnings };
}

/** Generates from a new database, and initialises the models on a Sequelize of the test's own, west of UTC. */
export async function modelsOf(engine: TestEngine, script: string, config?: Config, options?: Options) {
  vi.stubEnv("TZ", "America/New_York");
  const database = await createDatabase(engine, script);
  const { models, warnings } = await loadModels(database.url, config);
  // The scheme of a URL wins over the option.
  const url = options?.dialect ? database.url.replace(/^\w+/, options.dialect) : database.url;
  const sequelize = new Sequelize(url, { logging: false, ...options });
  onTestFinished(async () => {
    vi.unstubAllEnvs();
    await sequelize.close();
    await database.drop();
  });
  models.initModels(sequelize);
  /** Each row of a query as one text. */
  const stored = async (sql: string) =>
    (await database.query(sql)).map((row) => Object.values(row).join(" "));
  return { ...models, sequelize, database, warnings, stored };
}

export const labels = (rows: { label: string }[]) => rows.map(({ label }) => label).sort();

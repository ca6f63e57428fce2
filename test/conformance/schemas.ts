import { readdirSync, readFileSync } from "node:fs";
import type { Config } from "../../src/index.js";
import type { TestEngine } from "../support/databases.js";
import { everyEngine } from "../support/databases.js";
import { isExhaustive } from "../support/full-run.js";
import { fromRoot } from "../support/paths.js";
import { corpusSchema, dialectOf, fixture, hasCorpus } from "../support/schemas.js";

export interface SchemaCase {
  name: string;
  engine: TestEngine;
  script: () => string;
  include?: string[];
  config?: Config;
  /** Nothing is on record for it. */
  isUnrecorded?: boolean;
}

/** `fixtures/<name>` on each of these engines. */
export const fixtureCases = (name: string, on: readonly TestEngine[] = everyEngine): SchemaCase[] =>
  on.map((engine) => ({ name, engine, script: () => fixture(name, engine) }));

/** A schema that a test spells out, if this run has its engine. */
export const on = (engine: TestEngine, name: string, script: string): SchemaCase[] =>
  everyEngine.some((one) => one === engine) ? [{ name, engine, script: () => script }] : [];

/** The small schemas on which generated code once misread or harmed rows. Each file says how. */
export function rowCases() {
  const engines: Record<string, TestEngine> = { PostgreSQL: "postgres", MariaDB: "mysql", SQLite: "sqlite" };
  return readdirSync(fromRoot("fixtures/rows")).flatMap((file) => {
    const text = readFileSync(fromRoot("fixtures/rows", file), "utf8");
    return on(engines[/^-- (\w+)/.exec(text)![1]!]!, file.replace(/\.sql$/, ""), text);
  });
}

/**
 * Keeps, of the servers that speak MySQL's dialect, only these, or else MariaDB. The ORMs name different ones for a
 * fixture, so that one which all three run meets each server. An exhaustive run keeps all.
 */
export function onMysql(servers: TestEngine | TestEngine[], cases: SchemaCase[]) {
  const chosen = [servers]
    .flat()
    .map((server) => (everyEngine.some((one) => one === server) ? server : "mysql"));
  return cases.filter(
    ({ engine }) => isExhaustive || dialectOf(engine) !== "mysql" || chosen.includes(engine),
  );
}

const corpus = {
  chinook: ["postgres", "mysql", "sqlite"],
  northwind: ["postgres"],
  pagila: ["postgres"],
  sakila: ["mysql", "sqlite"],
  adventureworks: ["postgres"],
  gitlab: ["postgres"],
  supabase: ["postgres"],
  wordpress: ["mysql"],
  openmrs: ["mysql"],
  synapse: ["sqlite"],
};

/** Brings back the tables of tools and platforms, which a new folder goes without. */
const includes: Record<string, string[]> = {
  gitlab: ["*", "schema_migrations", "ar_internal_metadata"],
  supabase: ["*", "auth.*", "storage.*"],
  openmrs: ["*", "liquibasechangelog*"],
};

/**
 * The schemas of the corpus for one of the three ORMs. Where a schema comes for several engines, the ORMs share them
 * out, so that each has every schema. In an exhaustive run, every engine of a schema has an ORM.
 */
export function corpusCases(turn: 0 | 1 | 2): SchemaCase[] {
  return Object.entries(hasCorpus ? corpus : {}).flatMap(([name, on], position) => {
    const engines = everyEngine.filter((engine) => on.includes(dialectOf(engine)));
    const shifted = (turn + position) % 3;
    return engines
      .filter((_, at) => (engines.length < 3 ? at === shifted % engines.length : at % 3 === shifted))
      .slice(0, isExhaustive ? undefined : 1)
      .map((engine) => ({ name, engine, script: () => corpusSchema(name, engine), include: includes[name] }));
  });
}

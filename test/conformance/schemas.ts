import type { TestEngine } from "../support/databases.js";
import { engines } from "../support/databases.js";
import { corpusSchema, fixture, hasCorpus } from "../support/schemas.js";

export interface SchemaCase {
  name: string;
  engine: TestEngine;
  script: () => string;
}

const dialectOf = (engine: TestEngine) => (engine === "pglite" ? "postgres" : engine);

/** `fixtures/<name>` on each of these engines. */
export const fixtureCases = (name: string, on: readonly TestEngine[] = engines): SchemaCase[] =>
  on.map((engine) => ({ name, engine, script: () => fixture(name, dialectOf(engine)) }));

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

/** The schemas of the corpus that can run here. */
export const corpusCases: SchemaCase[] = Object.entries(hasCorpus ? corpus : {}).flatMap(([name, on]) =>
  engines
    .filter((engine) => on.includes(engine))
    .map((engine) => ({ name, engine, script: () => corpusSchema(name, engine) })),
);

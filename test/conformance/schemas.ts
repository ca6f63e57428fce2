import type { TestEngine } from "../support/databases.js";
import { enginesWithMysql57 } from "../support/databases.js";
import { corpusSchema, dialectOf, fixture, hasCorpus } from "../support/schemas.js";

export interface SchemaCase {
  name: string;
  engine: TestEngine;
  script: () => string;
}

/** `fixtures/<name>` on each of these engines. */
export const fixtureCases = (name: string, on: readonly TestEngine[] = enginesWithMysql57): SchemaCase[] =>
  on.map((engine) => ({ name, engine, script: () => fixture(name, engine) }));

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
  enginesWithMysql57
    .filter((engine) => on.includes(dialectOf(engine)))
    .map((engine) => ({ name, engine, script: () => corpusSchema(name, engine) })),
);

import { describe, expect, it } from "vitest";
import { hasMssqlServer } from "../support/mssql/database.js";
import { corpusSchema, hasCorpus } from "../support/schemas.js";
import { allEngines, catalogFor, mysqlEngines } from "./database.js";
import { warningsOf } from "./read.js";

// Tables, views and foreign keys as the corpus counts them, less partitions and their keys.
const counts = [
  ["postgres", "chinook", 11, 0, 11],
  ["postgres", "pagila", 22 - 7, 7 + 1, 36 - 18],
  ["postgres", "northwind", 14, 0, 13],
  ["postgres", "adventureworks", 68, 87 + 2, 90],
  ["postgres", "gitlab", 587 - 64, 5, 881 - 64],
  ["postgres", "supabase", 33, 0, 27],
  ...mysqlEngines.flatMap(
    (engine) =>
      [
        [engine, "chinook", 11, 0, 11],
        [engine, "sakila", 16, 7, 22],
        [engine, "wordpress", 18, 0, 0],
        [engine, "openmrs", 116, 0, 440],
      ] as const,
  ),
  ["sqlite", "synapse", 136, 0, 14],
  ["sqlite", "chinook", 11, 0, 11],
  ["sqlite", "sakila", 16, 5, 22],
  ["mssql", "chinook", 11, 0, 11],
  ["mssql", "sakila", 16, 5, 22],
  ["mssql", "adventureworks", 71, 20, 90],
] as const;

describe.skipIf(!hasCorpus)("the corpus", () => {
  it.for(counts.filter(([engine]) => allEngines.includes(engine)))(
    "%s %s has %i tables, %i views and %i foreign keys",
    async ([engine, name, tables, views, foreignKeys]) => {
      const catalog = await catalogFor(engine, corpusSchema(name, engine));
      const isView = (table: { kind: string }) => table.kind.endsWith("view");
      expect(catalog.tables.filter((table) => !isView(table))).toHaveLength(tables);
      // The stand-in does not load views that join tables.
      if (engine !== "mssql" || hasMssqlServer) expect(catalog.tables.filter(isView)).toHaveLength(views);
      expect(catalog.tables.flatMap((table) => table.foreignKeys)).toHaveLength(foreignKeys);
      expect(warningsOf(catalog)).toEqual(
        name === "pagila" ? Array(3).fill("partition-foreign-key public.payment") : [],
      );
    },
  );
});

// Prints the table under "Inferred keys" in docs/rules.md.
import { measureInference } from "../test/normalize/measure-inference.js";
import { catalogFrom } from "../test/normalize/support.js";
import { corpusSchema } from "../test/support/schemas.js";

const schemas = [
  ["chinook", "postgres"],
  ["northwind", "postgres"],
  ["sakila", "mysql"],
  ["gitlab", "postgres"],
  ["adventureworks", "postgres"],
] as const;

const percent = (share: number) => `${(share * 100).toFixed(0)}%`;

const rows = [];
for (const [schema, engine] of schemas) {
  const measured = measureInference(await catalogFrom(engine, corpusSchema(schema, engine)));
  rows.push({
    schema,
    "foreign keys": measured.declared,
    right: measured.right,
    wrong: measured.wrong.length,
    precision: percent(measured.precision),
    recall: percent(measured.recall),
    ambiguous: measured.ambiguous,
    "on other columns": measured.elsewhere.length,
  });
}
console.table(rows);

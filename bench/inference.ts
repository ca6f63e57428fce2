// Prints the table under "How often the advice is right" in docs/inspect.md.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Catalog } from "../src/catalog/catalog.js";
import { readSource } from "../src/introspect/read-source.js";
import { serializeSnapshot } from "../src/introspect/snapshot/serialize-snapshot.js";
import { measureAdvice, measuredSchemas, precisionOf } from "../test/inspect/measure-advice.js";
import { catalogFrom } from "../test/normalize/support.js";
import { fromRoot } from "../test/support/paths.js";
import { corpusSchema } from "../test/support/schemas.js";

// Loading the schemas takes far longer than measuring, so their snapshots are kept.
const folder = process.argv[2] ?? fromRoot(".tmp/corpus-snapshots");
mkdirSync(folder, { recursive: true });

const catalogs = new Map<string, Catalog>();
for (const [schema, engine] of measuredSchemas) {
  const path = join(folder, `${schema}.json`);
  if (!existsSync(path))
    writeFileSync(path, serializeSnapshot(await catalogFrom(engine, corpusSchema(schema, engine))));
  catalogs.set(schema, await readSource(path, { timeoutSeconds: 30, cwd: "." }));
}

const percent = (share: number) => (Number.isNaN(share) ? "" : `${(share * 100).toFixed(1)}%`);
const { scores, unlabelled } = measureAdvice(catalogs);
const rows = [...scores].map(([name, score]) => [
  name,
  { ...score, precision: percent(precisionOf(score)), recall: percent(score.right / (score.truths ?? NaN)) },
]);
console.table(Object.fromEntries(rows));
for (const claim of unlabelled) console.log(`Counted as wrong, for want of a label: ${claim}`);

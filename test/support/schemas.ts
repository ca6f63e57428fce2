import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { fromRoot } from "./paths.js";

const corpus = process.env.TABLEWRIGHT_CORPUS;

export const hasCorpus = Boolean(corpus);

/** The script `fixtures/<name>/<dialect>.sql`. */
export const fixture = (name: string, dialect: string) =>
  readFileSync(fromRoot("fixtures", name, `${dialect}.sql`), "utf8");

/** The script `<dialect>/<name>.sql` of the corpus, which may be gzipped. */
export function corpusSchema(name: string, dialect: string) {
  const path = join(corpus!, dialect, `${name}.sql`);
  return (existsSync(path) ? readFileSync(path) : gunzipSync(readFileSync(`${path}.gz`))).toString();
}

/** The navigations that the shapes must give, as sorted lines of entity, property, kind and target. */
export const expectedNavigations = () =>
  readFileSync(fromRoot("fixtures/shapes/expected.tsv"), "utf8").trim().split("\n").slice(1).sort();

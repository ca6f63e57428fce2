import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { fromRoot } from "./paths.js";

const corpus = process.env.TABLEWRIGHT_CORPUS;

export const hasCorpus = Boolean(corpus);

/** The dialect that a test engine speaks. A dialect is returned as it is. */
export const dialectOf = (engine: string) =>
  ({ pglite: "postgres", mysql57: "mysql", mysql8: "mysql" })[engine] ?? engine;

/** The script `fixtures/<name>/<dialect>.sql`, or else this dialect's reading of `fixtures/<name>.sql`. */
export function fixture(name: string, engine: string) {
  const own = fromRoot("fixtures", name, `${dialectOf(engine)}.sql`);
  if (existsSync(own)) return readFileSync(own, "utf8");
  const choice = ["postgres", "mysql", "sqlite"].indexOf(dialectOf(engine));
  const shared = readFileSync(fromRoot("fixtures", `${name}.sql`), "utf8");
  return shared.replace(/<<([^]*?)>>/g, (_, choices: string) => choices.split("|")[choice]!);
}

/** The script `<dialect>/<name>.sql` of the corpus, which may be gzipped. */
export function corpusSchema(name: string, engine: string) {
  const path = join(corpus!, dialectOf(engine), `${name}.sql`);
  return (existsSync(path) ? readFileSync(path) : gunzipSync(readFileSync(`${path}.gz`))).toString();
}

/** The navigations that the shapes must give, as sorted lines of entity, property, kind and target. */
export const expectedNavigations = () =>
  readFileSync(fromRoot("fixtures/shapes/expected.tsv"), "utf8").trim().split("\n").slice(1).sort();

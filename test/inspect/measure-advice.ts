import { readFileSync } from "node:fs";
import type { Catalog } from "../../src/catalog/catalog.js";
import { tableId } from "../../src/catalog/table-id.js";
import { adviceContext } from "../../src/inspect/advice/advice-context.js";
import { advise } from "../../src/inspect/advice/advise.js";
import type { Advice } from "../../src/inspect/inspection.js";
import { inferredKeys, withoutForeignKeys } from "../normalize/measure-inference.js";
import { run } from "../normalize/support.js";
import { fromRoot } from "../support/paths.js";

/** One copy of each schema of the corpus that can be loaded. */
export const measuredSchemas = [
  ["adventureworks", "postgres"],
  ["chinook", "postgres"],
  ["gitlab", "postgres"],
  ["northwind", "postgres"],
  ["openmrs", "mysql"],
  ["pagila", "postgres"],
  ["sakila", "mysql"],
  ["supabase", "postgres"],
  ["synapse", "sqlite"],
  ["wordpress", "mysql"],
] as const;

/** What a piece of advice says of one object. `target` is the table pointed at, or one subtype. */
interface Claim {
  code: string;
  object: string;
  target?: string;
  doubtful?: boolean;
}

export interface Score {
  right: number;
  wrong: number;
  /** How many there were to find, where that is known. */
  truths?: number;
}

const labels = readFileSync(fromRoot("test/inspect/model-labels.tsv"), "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split("\t"))
  .map(([schema, code, object, label, target]) => ({
    schema,
    code,
    object,
    target,
    isRight: label === "right",
  }));

const labelledCodes = [
  "undeclared-reference",
  "polymorphic-owner",
  "one-of-owners",
  "table-per-type",
  "table-per-hierarchy",
  "lookup-reference",
  "ambiguous-reference",
];

function claimsOf({ code, object, config, doubtful }: Advice): Claim[] {
  const [entry] = config?.inheritance ?? [];
  const targets =
    entry?.strategy === "table-per-type" ? entry.subtypes : [config?.relations?.references?.[0]?.target];
  return targets.map((target) => ({ code, object, target, doubtful }));
}

const adviceOn = (catalog: Catalog, all: boolean) =>
  advise(adviceContext(catalog, run(catalog).model), { all }).flatMap(claimsOf);

const inferredIn = (catalog: Catalog): Claim[] =>
  inferredKeys(catalog).map(({ column, target }) => ({
    code: "undeclared-reference",
    object: column,
    target,
  }));

/** Scores the advice and `relations.infer`, under the name of each row of the table in docs/inspect.md. */
export function measureAdvice(catalogs: ReadonlyMap<string, Catalog>) {
  const scores = new Map<string, Score>();
  const unlabelled: string[] = [];

  function add(row: string, results: boolean[], truths?: number) {
    const score = scores.get(row) ?? { right: 0, wrong: 0 };
    score.right += results.filter(Boolean).length;
    score.wrong += results.filter((isRight) => !isRight).length;
    if (truths !== undefined) score.truths = (score.truths ?? 0) + truths;
    scores.set(row, score);
  }

  for (const [schema, catalog] of catalogs) {
    const short = (id?: string) => id?.replace(`${catalog.defaultSchema}.`, "");
    const own = labels.filter((label) => label.schema === schema);
    const byLabel = (claims: Claim[]) =>
      claims.map(({ code, object, target }) => {
        const label = own.find(
          (one) => one.code === code && one.object === object && one.target === short(target),
        );
        if (!label) unlabelled.push([schema, code, object, target].join(" "));
        return label?.isRight ?? false;
      });

    const declared = catalog.tables.flatMap((table) =>
      table.foreignKeys.map(({ columns, target }) => ({
        columns: columns.map((column) => `${tableId(catalog, table)}.${column}`),
        target: short(tableId(catalog, target)),
      })),
    );
    // Half of a composite key is wrong. A claim on a column with no declared key is left to the labels.
    const byKey = (claims: Claim[]) =>
      claims.flatMap(({ code, object, target }) => {
        const keys = declared.filter(({ columns }) => columns.includes(object));
        if (code !== "undeclared-reference" || keys.length === 0) return [];
        return keys.some((key) => key.columns.length === 1 && key.target === short(target));
      });

    const hidden = withoutForeignKeys(catalog);
    add("infer, hidden keys", byKey(inferredIn(hidden)), declared.length);
    add("infer, labels", byLabel(inferredIn(catalog)));
    add("undeclared-reference, hidden keys", byKey(adviceOn(hidden, false)), declared.length);

    const shown = adviceOn(catalog, false);
    const doubtful = adviceOn(catalog, true).filter((claim) => claim.doubtful);
    for (const code of labelledCodes) {
      const ofKind = (claims: Claim[]) => claims.filter((claim) => claim.code === code);
      // Nobody has listed all the undeclared keys that there are.
      const truths = code.endsWith("-reference")
        ? undefined
        : own.filter((one) => one.code === code && one.isRight).length;
      add(`${code}, labels`, byLabel(ofKind(shown)), truths);
      add(`${code}, only with --all`, byLabel(ofKind(doubtful)));
    }
  }
  return { scores, unlabelled };
}

export const precisionOf = ({ right, wrong }: Score) => right / (right + wrong);

// A refusal, a skip or a diff statement is no fault in itself, so each must be listed by name in test/conformance/expected.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { isExhaustive, isRecording } from "../../support/full-run.js";
import { fromRoot } from "../../support/paths.js";
import type { Project } from "../project.js";

export interface Outcome {
  /** The checks in which the ORM threw, and named a remedy. */
  refused: string[];
  /** The checks that could not be made, as where the database refuses the same write in SQL. */
  skipped: string[];
  statements: string[];
  /** How many operations of each kind were compared with SQL. */
  operations: Record<string, number>;
}

/** Its versions, styles and servers share a record. So it lists what any of them meets, and the least of their counts. */
type Expected = Partial<Outcome>;

const lists = ["refused", "skipped", "statements"] as const;

function withOutcome(expected: Expected | undefined, outcome: Outcome): Expected {
  const names = lists.map(
    (list) => [list, [...new Set([...(expected?.[list] ?? []), ...outcome[list]])].sort()] as const,
  );
  const counts = Object.entries(expected ? (expected.operations ?? {}) : outcome.operations)
    .map(([kind, count]) => [kind, Math.min(count, outcome.operations[kind] ?? 0)] as const)
    .filter(([, count]) => count > 0);
  return {
    ...Object.fromEntries(names.filter(([, list]) => list.length > 0)),
    operations: Object.fromEntries(counts.sort()),
  };
}

const sortedByKey = (record: object) =>
  Object.fromEntries(Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1)));

export function departures(expected: Expected, outcome: Outcome) {
  return [
    ...lists.flatMap((list) =>
      outcome[list]
        .filter((name) => !expected[list]?.includes(name))
        .map((name) => `not listed under ${list}: ${name}`),
    ),
    ...Object.entries(expected.operations ?? {})
      .filter(([kind, least]) => (outcome.operations[kind] ?? 0) < least)
      .map(
        ([kind, least]) =>
          `too few operations: ${outcome.operations[kind] ?? 0} of kind ${kind}, for ${least}`,
      ),
  ];
}

/** What happened and is not on record. `isSound` says that no law failed, without which a run is neither recorded nor compared. */
export function unexpected(project: Project, outcome: Outcome, { isPlain = false, isSound = true }) {
  const { schemaName, model, adapter, edition, hasEverySafeguard } = project;
  // Further random schemas have no record, and an exhaustive run tries more than is recorded.
  if (schemaName === undefined || isExhaustive || !isSound) return [];
  const path = fromRoot(
    "test/conformance/expected",
    `${schemaName.toLowerCase().replace(/\W+/g, "-").replace(/-$/, "")}.json`,
  );
  const records: Record<string, Expected> = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
  const safeguards = edition === 1 ? "edition 1" : hasEverySafeguard ? "all" : "needed";
  const key = [adapter.target.name, model.database.engine, safeguards, ...(isPlain ? ["plain"] : [])].join(
    ", ",
  );
  const expected = records[key];
  if (isRecording) {
    mkdirSync(dirname(path), { recursive: true });
    const updated = sortedByKey({ ...records, [key]: withOutcome(expected, outcome) });
    writeFileSync(path, `${JSON.stringify(updated, undefined, 2)}\n`);
    return [];
  }
  if (!expected) return [`${path} has no record of "${key}". See CONTRIBUTING.md.`];
  return departures(expected, outcome);
}

import { createDatabase, type TestDatabase } from "../../test/support/databases.js";
import { median } from "../measure.js";
import type { Dialect } from "../schemas.js";
import type { Case, Orm } from "./cases.js";
import { startContestant, variants } from "./contestants.js";
import { rows, tables } from "./database.js";
import type { Sample } from "./programs/program.js";

export interface Trial extends Case {
  orm: Orm;
  dialect: Dialect;
}

/** The medians of a trial, in the order of `variants`. */
export type Result = Trial & { medians: Sample[] };

type Contestant = Awaited<ReturnType<typeof startContestant>>;

/** The contestants take turns, and another begins each round, so that a busy machine slows them alike. */
async function runTrial(trial: Trial, contestants: Contestant[], database: TestDatabase, rounds: number) {
  const { work, count, reset, once } = trial;
  async function measure(contestant: Contestant, size: number) {
    if (reset) await database.exec(reset);
    return contestant.measure({ work, count: size });
  }
  for (const contestant of contestants) await measure(contestant, Math.min(count, 5000));
  const samples = contestants.map((): Sample[] => []);
  for (let round = 0; round < (once ? 1 : rounds); round++) {
    for (const turn of contestants.keys()) {
      const at = (turn + round) % contestants.length;
      samples[at]!.push(await measure(contestants[at]!, count));
    }
  }
  const medians = samples.map((own) => ({
    milliseconds: median(own.map((one) => one.milliseconds)),
    mebibytes: median(own.map((one) => one.mebibytes)),
    statements: median(own.map((one) => one.statements)),
  }));
  return { ...trial, medians };
}

async function runOrm(orm: Orm, trials: Trial[], database: TestDatabase, rounds: number) {
  const contestants: Contestant[] = [];
  const results: Result[] = [];
  try {
    for (const variant of variants) contestants.push(await startContestant(orm, variant, database.url));
    for (const trial of trials) {
      console.error(`${orm} ${trial.dialect} ${trial.name} ${trial.count}`);
      results.push(await runTrial(trial, contestants, database, rounds));
    }
  } finally {
    for (const contestant of contestants) await contestant.stop();
  }
  return results;
}

const distinct = <Item>(items: Item[]) => [...new Set(items)];

export async function compare(trials: Trial[], rounds: number) {
  const results: Result[] = [];
  for (const dialect of distinct(trials.map((one) => one.dialect))) {
    const here = trials.filter((one) => one.dialect === dialect);
    const scripts = distinct(here.flatMap((one) => (one.rows ? [rows[one.rows]] : [])));
    const database = await createDatabase(dialect, [tables(dialect), ...scripts].join("\n"));
    try {
      for (const orm of distinct(here.map((one) => one.orm))) {
        const own = here.filter((one) => one.orm === orm);
        results.push(...(await runOrm(orm, own, database, rounds)));
      }
    } finally {
      await database.drop();
    }
  }
  return results;
}

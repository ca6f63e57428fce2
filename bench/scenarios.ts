import { createDatabase, type TestDatabase } from "../test/support/databases.js";
import { scratchFolder } from "../test/support/scratch.js";
import { measureLibrary, measureMikroOrm, measureTablewright, median, type Measurement } from "./measure.js";
import { extremeShapes, tableName, typicalTables, type Dialect } from "./schemas.js";

type Round = Record<string, Measurement>;

const competitor = "MikroORM";

async function withDatabase<T>(
  dialect: Dialect,
  scripts: string[],
  work: (database: TestDatabase) => Promise<T>,
) {
  const database = await createDatabase(dialect);
  try {
    for (let start = 0; start < scripts.length; start += 200) {
      const batch = scripts.slice(start, start + 200).join("\n");
      await database.exec(dialect === "sqlite" ? `BEGIN; ${batch} COMMIT;` : batch);
    }
    // A database in use has statistics on its catalog, and neither tool should race the autovacuum.
    if (dialect === "postgres") await database.query("VACUUM ANALYZE");
    return await work(database);
  } finally {
    await database.drop();
  }
}

async function repeat<T>(count: number, work: () => Promise<T>) {
  const results: T[] = [];
  while (results.length < count) results.push(await work());
  return results;
}

/** Each kind of run once, in turn, so that a slow moment of the machine meets them all alike. */
async function round(database: TestDatabase, isAlone: boolean, earlier?: Measurement): Promise<Round> {
  const out = scratchFolder();
  const runs: Round = {};
  if (database.dialect === "postgres" && !isAlone)
    runs[competitor] = earlier ?? (await measureMikroOrm(database.url, scratchFolder()));
  runs["First run"] = await measureTablewright(database.url, out);
  if (isAlone) runs["First run, library"] = await measureLibrary(database.url, scratchFolder());
  runs["No change"] = await measureTablewright(database.url, out);
  await database.exec(`ALTER TABLE ${tableName(7)} ADD COLUMN nickname varchar(20)`);
  runs["One table changed"] = await measureTablewright(database.url, out);
  await database.exec(`ALTER TABLE ${tableName(7)} DROP COLUMN nickname`);
  return runs;
}

function row(rounds: Round[], name: string) {
  const of = (pick: (run: Measurement, all: Round) => number) =>
    median(rounds.map((all) => pick(all[name]!, all)));
  const ratio = rounds[0]![competitor] && of((run, all) => run.seconds / all[competitor]!.seconds);
  const stages = Object.keys(rounds[0]![name]!.stages).map((stage) => [
    `${stage} ms`,
    Math.round(of((run) => run.stages[stage]!)),
  ]);
  return {
    seconds: Number(of((run) => run.seconds).toFixed(2)),
    ...(ratio && { [`of ${competitor}`]: Number(ratio.toFixed(2)) }),
    "peak MiB": Math.round(of((run) => run.mebibytes)),
    ...Object.fromEntries(stages),
  };
}

export async function benchTypical(engine: string, sizes: number[], rounds: number, isAlone: boolean) {
  const dialect = engine as Dialect;
  for (const size of sizes) {
    const count = size > 1000 ? Math.min(rounds, 3) : rounds;
    const results = await withDatabase(dialect, typicalTables(dialect, size), async (database) => {
      const first = await round(database, isAlone);
      // Above 1,000 tables the other generator takes minutes, so it runs once.
      const earlier = size > 1000 ? first[competitor] : undefined;
      return [first, ...(await repeat(count - 1, () => round(database, isAlone, earlier)))];
    });
    console.log(`\n${engine}, ${size} tables, median of ${count}`);
    console.table(Object.fromEntries(Object.keys(results[0]!).map((name) => [name, row(results, name)])));
  }
}

export async function benchShapes(rounds: number) {
  const count = Math.min(rounds, 3);
  const rows: Record<string, object> = {};
  for (const { name, size, scripts } of extremeShapes) {
    const secondsAt = (n: number) =>
      withDatabase("postgres", scripts(n), async ({ url }) => {
        const runs = await repeat(count, () => measureTablewright(url, scratchFolder()));
        return Number(median(runs.map(({ seconds }) => seconds)).toFixed(2));
      });
    rows[name] = {
      N: size,
      "seconds at N/10": await secondsAt(size / 10),
      "seconds at N": await secondsAt(size),
    };
  }
  console.log(`\npostgres, first run, median of ${count}`);
  console.table(rows);
}

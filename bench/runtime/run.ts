// npx tsx bench/runtime/run.ts [ORM, engine or case]... [--rounds 3]
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { startServers } from "../../test/support/servers/start-servers.js";
import { cases, orms } from "./cases.js";
import { report } from "./report.js";

const { values: flags, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "3" } },
  allowPositionals: true,
});

const all = cases.flatMap((one) =>
  (one.only ? [one.only] : orms).flatMap((orm) => one.dialects.map((dialect) => ({ ...one, orm, dialect }))),
);
const wordsOf = ({ orm, dialect, name }: (typeof all)[number]): string[] => [orm, dialect, name];
const trials = all.filter((trial) => positionals.every((word) => wordsOf(trial).includes(word)));
if (trials.length === 0) {
  throw new Error(
    `No case matches all of those words. They are ${[...new Set(all.flatMap(wordsOf))].join(", ")}.`,
  );
}
const rounds = Number(flags.rounds);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error("--rounds takes a whole number above 0.");

const scratch = mkdtempSync(join(tmpdir(), "tablewright-bench-"));
const servers = await startServers();
Object.assign(process.env, servers.environment, { TABLEWRIGHT_TEST_SCRATCH: scratch });
try {
  // Imported only now, because it reads the servers' addresses as it loads.
  const { compare } = await import("./compare.js");
  const results = await compare(trials, rounds);
  console.log(`${cpus().length} x ${cpus()[0]?.model}, Node ${process.version}\n\n${report(results)}`);
} finally {
  await servers.stop();
  rmSync(scratch, { recursive: true, force: true });
}

// npm run bench -- [--sizes 100,1000] [--engines postgres] [--rounds 7] [--no-shapes] [--alone]
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { startServers } from "../test/support/servers/start-servers.js";

const { values: flags } = parseArgs({
  options: {
    sizes: { type: "string", default: "100,1000,10000" },
    engines: { type: "string", default: "postgres,mysql,sqlite" },
    rounds: { type: "string", default: "7" },
    alone: { type: "boolean", default: false },
    "no-shapes": { type: "boolean", default: false },
  },
});

const scratch = mkdtempSync(join(tmpdir(), "tablewright-bench-"));
const servers = await startServers();
Object.assign(process.env, servers.environment, {
  TABLEWRIGHT_TEST_SCRATCH: scratch,
});
try {
  // Imported only now, because it reads the servers' addresses as it loads.
  const { benchShapes, benchTypical } = await import("./scenarios.js");
  const memory = Math.round(totalmem() / 2 ** 30);
  console.log(`${cpus().length} x ${cpus()[0]?.model}, ${memory} GiB, Node ${process.version}`);
  for (const engine of flags.engines.split(",")) {
    await benchTypical(engine, flags.sizes.split(",").map(Number), Number(flags.rounds), flags.alone);
  }
  if (!flags["no-shapes"]) await benchShapes(Number(flags.rounds));
} finally {
  await servers.stop();
  rmSync(scratch, { recursive: true, force: true });
}

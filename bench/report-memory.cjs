// Preloaded into each measured process.
const { isMainThread } = process.getBuiltinModule("node:worker_threads");
if (isMainThread)
  process.on("exit", () => process.stderr.write(`\nPeak: ${process.resourceUsage().maxRSS}\n`));

// Bundles the command into <dist>/bin. One CommonJS file starts much faster than some hundred modules, and
// still requires each driver, and ts-morph, only when it is needed.
import { build } from "esbuild";
import { join } from "node:path";

await build({
  absWorkingDir: join(import.meta.dirname, ".."),
  entryPoints: { tablewright: "src/cli/main.ts", "printing-worker": "src/api/printing-worker.ts" },
  outdir: join(process.argv[2] ?? "dist", "bin"),
  outExtension: { ".js": ".cjs" },
  bundle: true,
  packages: "external",
  platform: "node",
  target: "node20",
  format: "cjs",
  // Paths from a module's own URL go up from a folder directly below dist, as bin is.
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict";\nconst moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  logLevel: "warning",
});

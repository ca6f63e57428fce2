// Bundles the command into <dist>/bin, and the explorer's page into <dist>/explorer.
import { build } from "esbuild";
import { readFileSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");
const dist = process.argv[2] ?? "dist";

// One CommonJS file starts much faster than some hundred modules, and still requires each driver, and
// ts-morph, only when it is needed.
const command = build({
  absWorkingDir: root,
  entryPoints: { tablewright: "src/cli/main.ts", "printing-worker": "src/api/printing-worker.ts" },
  outdir: join(dist, "bin"),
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

// Every page holds a copy of these libraries, and so their licences.
const notices = ["@dagrejs/dagre", "@dagrejs/graphlib"].map(
  (name) => `/*! ${name}\n\n${readFileSync(join(root, "node_modules", name, "LICENSE"), "utf8")}*/`,
);

const page = build({
  absWorkingDir: root,
  entryPoints: [
    { in: "explorer/main.ts", out: "page" },
    { in: "explorer/page.css", out: "page" },
  ],
  outdir: join(dist, "explorer"),
  bundle: true,
  minify: true,
  target: ["chrome111", "firefox115", "safari16.4"],
  legalComments: "none",
  banner: { js: notices.join("\n") },
  logLevel: "warning",
});

await Promise.all([command, page]);

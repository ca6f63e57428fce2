// The code of the printing thread. It answers each module, which comes as JSON, with its text.
import { parentPort } from "node:worker_threads";
import { builtInTemplates } from "../config/read-templates.js";
import { builtInRenderer } from "../render/renderer.js";
import type { SourceModule } from "../render/source-module.js";

const render = builtInRenderer(builtInTemplates());

parentPort?.on("message", (module: string) => {
  parentPort?.postMessage(render(JSON.parse(module) as SourceModule));
});

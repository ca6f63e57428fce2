// Prints the modules that it is sent as JSON, and answers with their texts in order, a batch at a time.
import { parentPort } from "node:worker_threads";
import { builtInTemplates } from "../../config/read-templates.js";
import { PlainRenderer } from "../../render/plain-renderer.js";
import type { SourceModule } from "../../render/source-module.js";

const renderer = new PlainRenderer(builtInTemplates());

parentPort?.on("message", (modules: readonly string[]) => {
  parentPort?.postMessage(modules.map((json) => renderer.module(JSON.parse(json) as SourceModule)));
});

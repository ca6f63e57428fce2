// Prints and outlines modules from the last one backwards, until it meets the main thread.
import { parentPort } from "node:worker_threads";
import { builtInTemplates } from "../../config/read-templates.js";
import { PlainRenderer } from "../../render/plain-renderer.js";
import type { SourceModule } from "../../render/source-module.js";
import { outline } from "../../sync/outline.js";
import { take, type Printed, type Work } from "./messages.js";

const batchSize = 32;
const renderer = new PlainRenderer(builtInTemplates());

parentPort?.once("message", (work: Work) => {
  let batch: Printed[] = [];
  for (let index = work.modules.length - 1; index >= 0 && take(work, index); index--) {
    const module = JSON.parse(work.modules[index] ?? "") as SourceModule;
    const text = renderer.module(module);
    batch.push({ index, text, outline: outline(`${module.fileName}.ts`, text) });
    if (batch.length < batchSize) continue;
    parentPort?.postMessage(batch);
    batch = [];
  }
  parentPort?.postMessage(batch);
});

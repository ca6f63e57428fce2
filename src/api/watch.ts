import { setTimeout } from "node:timers/promises";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { runStages } from "./generate.js";
import type { GenerateOptions, GenerateResult } from "./options.js";
import { readCatalog } from "./read-catalog.js";
import { prepareRun } from "./run.js";

export interface Watcher {
  readonly intervalSeconds: number;
  readonly onResult: (result: GenerateResult) => void;
  /** Called once for a problem, however many polls it lasts. */
  readonly onProblem: (error: TablewrightError) => void;
  readonly onRecovery: () => void;
}

/**
 * Generates, then polls the catalog and generates again after each change, until the signal aborts it.
 * A source that cannot be read at the start is an error. After that, every problem is waited out.
 */
export async function watch(options: GenerateOptions, watcher: Watcher): Promise<never> {
  const run = await prepareRun(options);
  let generated: string | undefined;
  let problem: string | undefined;
  let hasRead = false;

  async function poll(): Promise<void> {
    const catalog = await readCatalog(run.settings);
    hasRead = true;
    const current = JSON.stringify(catalog);
    if (current !== generated) watcher.onResult(await runStages(run, catalog));
    else if (problem !== undefined) watcher.onRecovery();
    [generated, problem] = [current, undefined];
  }

  for (;;) {
    try {
      await poll();
    } catch (error) {
      if (!hasRead || options.signal?.aborted || !(error instanceof TablewrightError)) throw error;
      if (error.message !== problem) watcher.onProblem(error);
      problem = error.message;
    }
    await setTimeout(watcher.intervalSeconds * 1000, undefined, { signal: options.signal });
  }
}

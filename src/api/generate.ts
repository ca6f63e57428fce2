import type { Catalog } from "../catalog/catalog.js";
import type { Edition } from "../config/editions.js";
import { applyPlan } from "../sync/apply-plan.js";
import { describeChange } from "../sync/describe-change.js";
import type { GeneratedFile } from "../sync/generated-file.js";
import { openOutputFolder } from "../sync/output-folder.js";
import { planSync } from "../sync/plan-sync.js";
import type { SyncPlan } from "../sync/sync-plan.js";
import { chooseEdition, type ChosenEdition } from "./choose-edition.js";
import { targetOptions } from "./choose-target.js";
import { draftCache } from "./draft-cache.js";
import type { Draft, DraftInputs } from "./draft.js";
import type { GenerateResult } from "./generate-result.js";
import type { GenerateOptions } from "./options.js";
import { readCatalog } from "./read-catalog.js";
import { largeSchema, prepareRun, printsPlainly, type Run } from "./run.js";
import { readState } from "./saved-state.js";
import { scopeOf } from "./scope.js";
import { SecondCore } from "./second-core/second-core.js";
import type { Settings } from "./settings.js";

/** The result with the model on demand. The command line needs only its counts, which the cache has. */
export interface Report extends Omit<GenerateResult, "model">, Pick<Draft, "counts" | "model"> {}

function withProgress(files: readonly GeneratedFile[], { onProgress }: Settings): readonly GeneratedFile[] {
  if (!onProgress) return files;
  onProgress({ stage: "render", done: 0, total: files.length });
  return files.map(({ path, mode, entity, inputs, isKnownToParse, text }, done) => {
    const counted = (): string | Promise<string> => {
      onProgress({ stage: "render", done, total: files.length });
      return text();
    };
    return { path, mode, entity, inputs, isKnownToParse, text: counted };
  });
}

async function reportOf(
  plan: SyncPlan,
  { counts, model }: Draft,
  { out, dryRun }: Settings,
  edition: Edition,
): Promise<Report> {
  return {
    out,
    edition,
    counts,
    leftAlone: counts.leftAlone,
    model,
    files: plan.files.map(({ path, outcome, backup }) =>
      backup ? { path, outcome, backup } : { path, outcome },
    ),
    changes: plan.changes.map(describeChange),
    changed: plan.changesFiles,
    ...(dryRun && { diff: (await import("../sync/unified-diff.js")).unifiedDiff(plan) }),
    warnings: plan.warnings,
  };
}

async function synchronize(inputs: DraftInputs, { edition, warnings }: ChosenEdition): Promise<Report> {
  const { folder, run } = inputs;
  const { dryRun, force, signal, onProgress } = run.settings;
  const make = async (): Promise<Draft> => (await import("./make-draft.js")).makeDraft(inputs);
  const cache = draftCache(inputs);
  const recalled = cache?.recall(make);
  const draft = recalled ?? (await make());
  // Now, while a second core is still printing. It is right whether or not the files get written.
  if (!dryRun && !recalled) cache?.remember(draft);
  const plan = await planSync(folder, withProgress(draft.files, run.settings), {
    settings: { edition },
    state: draft.state,
    force,
    signal,
    warnings: [...draft.warnings, ...warnings],
  });

  onProgress?.({ stage: "write" });
  // Applying a plan with conflicts only reports them, which a dry run must do as well.
  if (!dryRun || plan.conflicts.length > 0) await applyPlan(folder, plan, { signal });
  return reportOf(plan, draft, run.settings, edition);
}

/** Takes a catalog through every later stage. */
export async function generateFrom(catalog: Catalog, run: Run): Promise<Report> {
  const { out, dryRun, force, signal } = run.settings;
  const folder = await openOutputFolder(out, { readOnly: dryRun, force, signal });
  const secondCore = new SecondCore();
  try {
    const chosen = chooseEdition(run.settings.edition, folder);
    const options = targetOptions(run.chosen, run.settings, chosen.edition, catalog.engine);
    const scope = await scopeOf(catalog, readState(folder.state), run.settings);
    if (!folder.manifest && scope.tables.length >= largeSchema && printsPlainly(run)) secondCore.start();
    return await synchronize({ run, options, scope, folder, secondCore }, chosen);
  } finally {
    secondCore.stop();
    folder.close();
  }
}

export async function generate(options: GenerateOptions): Promise<Report> {
  const run = await prepareRun(options);
  return generateFrom(await readCatalog(run.settings), run);
}

import type { Catalog } from "../catalog/catalog.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import type { Warning } from "../diagnostics/warning.js";
import type { Model } from "../model/model.js";
import { applyPlan } from "../sync/apply-plan.js";
import { describeChange } from "../sync/describe-change.js";
import type { GeneratedFile } from "../sync/generated-file.js";
import { openOutputFolder } from "../sync/output-folder.js";
import { planSync } from "../sync/plan-sync.js";
import type { Outcome, SyncPlan } from "../sync/sync-plan.js";
import { buildModel } from "./build-model.js";
import { chooseTarget } from "./choose-target.js";
import { loadTemplates } from "./load-templates.js";
import type { GenerateOptions } from "./options.js";
import { planFiles, type Job } from "./plan-files.js";
import { readCatalog } from "./read-catalog.js";
import { readState, stateJson } from "./saved-state.js";
import { scopeOf } from "./scope.js";
import { resolveSettings, type Settings } from "./settings.js";

export interface GenerateResult {
  /** The absolute path of the output folder. */
  readonly out: string;
  readonly model: Model;
  /** With paths from `out`. `backup` is where `force` saved the user's file. */
  readonly files: readonly { readonly path: string; readonly outcome: Outcome; readonly backup?: string }[];
  /** Lines such as `+ Customer.nickname`. */
  readonly changes: readonly string[];
  /** Whether anything was written or deleted, or under `dryRun` would be. */
  readonly changed: boolean;
  /** Under `dryRun`, the unified diff of what a run would do. */
  readonly diff?: string;
  readonly warnings: readonly Warning[];
}

/** A run whose options and templates are read and checked, so that mistakes there need no database to show. */
export type Run = Omit<Job, "model">;

export async function prepareRun(options: GenerateOptions): Promise<Run> {
  const settings = await resolveSettings(options);
  const run = { settings, chosen: await chooseTarget(settings), ...(await loadTemplates(settings)) };
  if (run.chosen.name === "none" && run.templates.newFiles.length === 0) {
    throw new TablewrightError("The target none has nothing to write.", {
      hint: "Give --templates a folder with a template for a file of your own, such as tables.md.hbs.",
    });
  }
  return run;
}

function withProgress(files: readonly GeneratedFile[], { onProgress }: Settings): readonly GeneratedFile[] {
  if (!onProgress) return files;
  onProgress({ stage: "render", done: 0, total: files.length });
  return files.map((file, done) => ({
    ...file,
    text() {
      onProgress({ stage: "render", done, total: files.length });
      return file.text();
    },
  }));
}

async function resultOf(plan: SyncPlan, model: Model, { out, dryRun }: Settings): Promise<GenerateResult> {
  return {
    out,
    model,
    files: plan.files.map(({ path, outcome, backup }) => ({ path, outcome, ...(backup && { backup }) })),
    changes: plan.changes.map(describeChange),
    changed: plan.changesFiles,
    ...(dryRun && { diff: (await import("../sync/unified-diff.js")).unifiedDiff(plan) }),
    warnings: plan.warnings,
  };
}

/** Takes a catalog through every later stage. */
export async function generateFrom(catalog: Catalog, run: Run): Promise<GenerateResult> {
  const { settings, chosen } = run;
  const { out, dryRun, force, signal, onProgress } = settings;
  const folder = await openOutputFolder(out, { readOnly: dryRun, force, signal });
  try {
    const saved = readState(folder.state);
    const scope = await scopeOf(catalog, saved, settings);
    const naming = { reserved: chosen.target.reserved, kept: saved.names };
    const { model, kept, warnings } = await buildModel(scope, settings, naming);

    onProgress?.({ stage: "target" });
    const output = chosen.target.build(model, chosen.options);
    const files = withProgress(await planFiles(output.modules, { ...run, model }), settings);
    const state = stateJson(catalog, scope.tables, kept);
    const plan = await planSync(folder, files, {
      state,
      force,
      signal,
      warnings: [...warnings, ...output.warnings],
    });

    onProgress?.({ stage: "write" });
    // Applying a plan with conflicts only reports them, which a dry run must do as well.
    if (!dryRun || plan.conflicts.length > 0) await applyPlan(folder, plan, { signal });
    return await resultOf(plan, model, settings);
  } finally {
    folder.close();
  }
}

export async function generate(options: GenerateOptions): Promise<GenerateResult> {
  const run = await prepareRun(options);
  return generateFrom(await readCatalog(run.settings), run);
}

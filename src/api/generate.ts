import type { Catalog } from "../catalog/catalog.js";
import { editions } from "../config/editions.js";
import type { Warning } from "../diagnostics/warning.js";
import { applyPlan } from "../sync/apply-plan.js";
import { openOutputFolder } from "../sync/output-folder.js";
import { planSync } from "../sync/plan-sync.js";
import { describeChange } from "../sync/summarize-changes.js";
import { withAdoptionCaveat, withoutDataSource } from "./adoption.js";
import { buildModel } from "./build-model.js";
import { chooseEdition } from "./choose-edition.js";
import { targetOptions } from "./choose-target.js";
import { followEdits } from "./follow-edits.js";
import { chooseImportStyle, followImportStyle } from "./import-style.js";
import { missingPackages } from "./missing-packages.js";
import type { GenerateOptions, GenerateResult } from "./options.js";
import { readCatalog, selectForFolder } from "./read-catalog.js";
import { releaseWarnings } from "./release-warnings.js";
import { choicesToRemember } from "./remembered-choices.js";
import { renderFiles } from "./render-files.js";
import { prepareRun, type Run } from "./run.js";
import { readState, stateJson } from "./saved-state.js";
import { withoutSilenced } from "./silence.js";

/** The stages, in order. `--watch` has read the catalog already. */
export async function runStages(run: Run, known?: Catalog): Promise<GenerateResult> {
  const { settings, target } = run;
  const { out, dryRun, force, signal, onProgress } = settings;

  // Introspect: the source gives a catalog.
  const catalog = known ?? (await readCatalog(settings));

  const folder = await openOutputFolder(out, { readOnly: dryRun, force, signal });
  try {
    const { edition, warnings: editionWarnings } = chooseEdition(settings.edition, folder);
    const inEdition = { ...settings, defaults: editions[edition] };
    const { importExtension, warnings: importWarnings } = await chooseImportStyle(inEdition, folder);
    const saved = readState(folder.state);

    // Normalize: the selected tables give a model, under the names that the folder's code uses.
    const selection = await selectForFolder(catalog, saved, inEdition);
    const { model, kept, warnings, refusal, adoption, followFiles } = await followEdits(folder, run, {
      catalog: selection.catalog,
      kept: saved.names,
      build: (names) => buildModel(selection, inEdition, { reserved: target.reserved, kept: names }),
    });
    if (refusal) throw refusal;

    // Target: the model gives modules.
    onProgress?.({ stage: "target" });
    const timeZone = settings.timeZone ?? (adoption.timeZone === "local" ? "local" : undefined);
    const options = targetOptions(target, { ...inEdition, timeZone }, selection);
    const wrapper = inEdition.defaults.safeguardsInstallThemselves ? target.buildSelfInstalling : undefined;
    const output = (wrapper ?? target.build)(model, options);

    // Render: the modules give files, whose text is printed as it is needed.
    const modules = adoption.dataSource === "own" ? withoutDataSource(output.modules) : output.modules;
    const ofTemplates: Warning[] = [];
    const rendering = { ...options, importExtension, onWarning: (one: Warning) => ofTemplates.push(one) };
    const rendered = await renderFiles(model, modules, rendering, run, folder);

    // Identity: each file is tied to the code on disk that maps the same table.
    const { files, check, ...followed } = await followImportStyle(
      await followFiles(rendered),
      folder,
      importExtension,
    );

    // Sync: the files and the folder give a plan, and the plan is carried out.
    const plan = await planSync(folder, files, {
      ...followed,
      settings: {
        edition,
        ...adoption,
        ...choicesToRemember(out, target, settings.templates, importExtension),
      },
      state: stateJson(selection.catalog, selection.tables, kept),
      warnings: [
        ...warnings,
        ...withAdoptionCaveat(output.warnings, adoption),
        ...editionWarnings,
        ...importWarnings,
        ...releaseWarnings(target),
      ],
      force,
      signal,
      onFile: (done) => onProgress?.({ stage: "render", done, total: files.length }),
    });
    const ofCode = (plan.conflicts.length === 0 && (await check?.(plan))) || [];
    onProgress?.({ stage: "write" });
    // Applying a plan with conflicts only reports them, which a dry run must do as well.
    if (!dryRun || plan.conflicts.length > 0) await applyPlan(folder, plan, { signal });

    return {
      out,
      model,
      edition,
      isFirstRun: folder.settings === undefined,
      target: target.name,
      style: target.style,
      templates: settings.templates,
      leftAlone: output.leftAlone,
      safeguards: output.safeguards ?? [],
      files: plan.files.map(({ path, outcome, backup }) =>
        backup ? { path, outcome, backup } : { path, outcome },
      ),
      changes: plan.changes.map(describeChange),
      changed: plan.changesFiles,
      diff: dryRun ? (await import("../sync/unified-diff.js")).unifiedDiff(plan) : undefined,
      warnings: withoutSilenced(
        [...plan.warnings, ...ofTemplates, ...ofCode],
        settings.silence,
        model.database,
      ),
      missingPackages: missingPackages(target, model.database, out),
    };
  } finally {
    folder.close();
  }
}

export async function generate(options: GenerateOptions): Promise<GenerateResult> {
  return runStages(await prepareRun(options));
}

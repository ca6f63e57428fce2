import { applyPlan } from "../../src/sync/apply-plan.js";
import { describeChange } from "../../src/sync/summarize-changes.js";
import type { GeneratedFile } from "../../src/sync/generated-file.js";
import type { JsonValue } from "../../src/sync/manifest.js";
import { openOutputFolder } from "../../src/sync/output-folder.js";
import { planSync } from "../../src/sync/plan-sync.js";

export type Files = Record<string, string | Partial<GeneratedFile>>;

export interface SyncOptions {
  force?: boolean;
  readOnly?: boolean;
  state?: JsonValue;
  signal?: AbortSignal;
  beforeApply?: () => void;
}

function generatedFiles(files: Files): GeneratedFile[] {
  return Object.entries(files).map(([path, file]) => ({
    path,
    mode: path.endsWith(".ts") ? "merge" : "whole",
    entity: /^[A-Z]\w*/.exec(path)?.[0],
    text: () => String(file),
    ...(typeof file === "string" ? {} : file),
  }));
}

/** One run over the folder. A file whose name starts with a capital belongs to the entity of that name. */
export async function syncFolder(path: string, files: Files, options: SyncOptions = {}) {
  const folder = await openOutputFolder(path, options);
  try {
    const settings = folder.settings ?? { edition: 2 };
    const plan = await planSync(folder, generatedFiles(files), { settings, ...options });
    options.beforeApply?.();
    if (!options.readOnly) await applyPlan(folder, plan, options);
    const outcomes = Object.fromEntries(plan.files.map(({ path, outcome }) => [path, outcome]));
    return { ...plan, outcomes, report: plan.changes.map(describeChange), savedState: folder.state };
  } finally {
    folder.close();
  }
}

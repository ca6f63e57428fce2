import { createRequire } from "node:module";
import type * as Diff from "diff";
import type { PlannedFile, SyncPlan } from "./sync-plan.js";

/** Loaded on first use, since most runs show no diff. */
const loadDiff = (): typeof Diff => createRequire(import.meta.url)("diff") as typeof Diff;

function diffOf({ path, renamedFrom, before, after }: PlannedFile): string {
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = loadDiff();
  return createTwoFilesPatch(
    before ? `a/${renamedFrom ?? path}` : "/dev/null",
    after === undefined ? "/dev/null" : `b/${path}`,
    before?.bytes.toString() ?? "",
    after ?? "",
    undefined,
    undefined,
    { context: 3, headerOptions: FILE_HEADERS_ONLY },
  );
}

/** What applying the plan would do to the files, with paths relative to the output folder. */
export function unifiedDiff(plan: SyncPlan): string {
  return plan.files
    .filter(({ outcome }) => outcome !== "unchanged" && outcome !== "kept")
    .map(diffOf)
    .join("");
}

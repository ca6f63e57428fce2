import type { Edition } from "../config/editions.js";
import type { Warning } from "../diagnostics/warning.js";
import type { Model } from "../model/model.js";
import type { Outcome } from "../sync/outcome.js";
import type { LeftAlone } from "../targets/target.js";

export interface GenerateResult {
  /** The absolute path of the output folder. */
  readonly out: string;
  readonly model: Model;
  readonly edition: Edition;
  /** How much the mapping keeps out of the ORM's migrations. Absent where the ORM has no schema diff. */
  readonly leftAlone?: LeftAlone;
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

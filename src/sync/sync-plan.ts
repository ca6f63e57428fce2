import type { Warning } from "../diagnostics/warning.js";
import type { DiskFile } from "./disk/paths.js";
import type { Outcome } from "./generated-file.js";

export interface PlannedFile {
  readonly path: string;
  readonly outcome: Outcome;
  /** The file that is replaced or deleted, as the plan saw it. */
  readonly before?: DiskFile | undefined;
  readonly after?: string | undefined;
  /** Its path until now. */
  readonly renamedFrom?: string | undefined;
  /** Where the user's file is saved before `force` overwrites part of it. */
  readonly backup?: string | undefined;
}

/** A line of the report. `overwritten` is a conflict that `force` settled. */
export interface Change {
  readonly kind: "added" | "changed" | "removed" | "kept" | "overwritten";
  /** `Customer`, `Customer.nickname` or a path. */
  readonly subject: string;
  /** Such as `number -> string`. */
  readonly detail?: string | undefined;
  /** The detail is a change of type, which stands for all that follows from it in the mapping. */
  readonly isOfType?: boolean | undefined;
}

export interface Conflict {
  readonly path: string;
  readonly line?: number | undefined;
  /** A sentence that names what is in conflict, and why. */
  readonly reason: string;
  /** A side is absent where it deleted the code, or has none to show. */
  readonly yours?: string | undefined;
  readonly generated?: string | undefined;
}

export interface SyncPlan {
  readonly files: readonly PlannedFile[];
  /** The manifest, if it has to be written. */
  readonly manifest: PlannedFile | undefined;
  readonly changes: readonly Change[];
  /** A plan with conflicts cannot be applied. Under `force` there are none. */
  readonly conflicts: readonly Conflict[];
  readonly warnings: readonly Warning[];
  /** Whether a run would write or delete anything, or has something to write that a conflict holds up. */
  readonly changesFiles: boolean;
}

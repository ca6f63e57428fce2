import type { GeneratedFile } from "./generated-file.js";
import type { FileRecord } from "./manifest.js";
import type { OutputFolder } from "./output-folder.js";
import type { Change, Conflict } from "./sync-plan.js";

/** All that is known of a file that is both generated and on disk. */
export interface Versions {
  readonly folder: OutputFolder;
  readonly file: GeneratedFile;
  readonly text: () => Promise<string>;
  /** The user's file, and the same as text. */
  readonly bytes: Buffer;
  readonly current: string;
  /** What the last run generated, and what this one does. */
  readonly base: FileRecord | undefined;
  readonly record: FileRecord;
  readonly force: boolean;
}

export interface Reconciled {
  /** With the generated side of each conflict. Absent if the file stays as it is. */
  readonly text?: string | undefined;
  readonly changes?: readonly Change[];
  readonly conflicts?: readonly Conflict[];
}

import type { Config } from "../config/config.js";

export { targetNames } from "../targets/registry.js";

/** Where a run has got to. `done` and `total` count files. */
export interface Progress {
  readonly stage: "introspect" | "normalize" | "target" | "render" | "write";
  readonly done?: number;
  readonly total?: number;
}

/** The keys of the config file, which they beat as flags do, and what only a caller can say. */
export interface SourceOptions extends Config {
  /** Where relative paths start, and where the config file and `.env` are looked for. */
  readonly cwd?: string;
  /** The config file, or `false` to use none. */
  readonly config?: string | false;
  /** Seconds to wait for the database at each step. Default 30. */
  readonly timeout?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface GenerateOptions extends SourceOptions {
  /** Write nothing. The result says what a run would do. */
  readonly dryRun?: boolean;
  /** Take the generated side of each conflict, and save the user's file beside it. */
  readonly force?: boolean;
}

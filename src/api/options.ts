import type { Config } from "../config/config.js";
import type { Edition } from "../config/editions.js";
import type { Warning } from "../diagnostics/warning.js";
import type { Model } from "../model/model.js";
import type { Outcome } from "../sync/generated-file.js";
import type { TargetName } from "../targets/registry.js";
import type { SafeguardUse } from "../targets/safeguards.js";
import type { LeftAlone, Style } from "../targets/target.js";

export interface GenerateResult {
  /** The absolute path of the output folder. */
  readonly out: string;
  readonly model: Model;
  readonly edition: Edition;
  /** The folder had no manifest. */
  readonly isFirstRun: boolean;
  /** Those in force, whether an option, the config or the folder's last run chose them. */
  readonly target: TargetName;
  readonly style: Style;
  /** An absolute path. */
  readonly templates?: string;
  /** How much the mapping keeps out of the ORM's migrations. Absent where the ORM has no schema diff. */
  readonly leftAlone?: LeftAlone;
  /** Which entity has which safeguard, and why if it needs it. */
  readonly safeguards: readonly SafeguardUse[];
  /** With paths from `out`. `backup` is where `force` saved the user's file. */
  readonly files: readonly { readonly path: string; readonly outcome: Outcome; readonly backup?: string }[];
  /** Lines such as `+ Customer.nickname`. */
  readonly changes: readonly string[];
  /** Whether anything was written or deleted, or under `dryRun` would be. */
  readonly changed: boolean;
  /** Under `dryRun`, the unified diff of what a run would do. */
  readonly diff?: string;
  readonly warnings: readonly Warning[];
  /** What the output needs and no package.json above it lists. */
  readonly missingPackages: readonly string[];
}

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
  /** The file to take `DATABASE_URL` from, in place of the environment and `.env`. */
  readonly envFile?: string;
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
  /** Take over the TypeORM entities that the folder already has, under their names and with their code. */
  readonly adopt?: boolean;
}

import type { Warning } from "../diagnostics/warning.js";
import type { Model } from "../model/model.js";
import type { Relationship } from "../model/relationship.js";
import type { GeneratedFile } from "../sync/generated-file.js";
import type { JsonValue, OutputFolder } from "../sync/output-folder.js";
import type { LeftAlone, TargetOptions } from "../targets/target.js";
import type { Run } from "./run.js";
import type { Scope } from "./scope.js";
import type { SecondCore } from "./second-core/second-core.js";

export interface Counts {
  readonly entities: number;
  readonly relationships: Readonly<Record<Relationship["kind"], number>>;
  readonly leftAlone: LeftAlone | undefined;
}

/** All that a run wants in the output folder, before it looks at the files there. */
export interface Draft {
  readonly files: readonly GeneratedFile[];
  /** What each file that is written once imports, by its path. Support files are there for those too. */
  readonly importsOfOnce: Readonly<Record<string, readonly string[]>>;
  /** For the manifest. */
  readonly state: JsonValue | undefined;
  readonly warnings: readonly Warning[];
  readonly counts: Counts;
  readonly model: () => Promise<Model>;
}

/** What a draft is made from. */
export interface DraftInputs {
  readonly run: Run;
  readonly options: TargetOptions;
  readonly scope: Scope;
  readonly folder: OutputFolder;
  readonly secondCore: SecondCore;
}

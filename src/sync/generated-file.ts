import type { TableFacts } from "./manifest.js";

/**
 * How a file meets the one on disk.
 * - `merge`: TypeScript, merged member by member.
 * - `whole`: replaced if unedited, else a conflict.
 * - `once`: written when missing, and the user's from then on.
 */
export type FileMode = "merge" | "whole" | "once";

/** What became of a file. `kept` is an edited one that is no longer generated. */
export type Outcome = "created" | "updated" | "deleted" | "unchanged" | "kept";

/** What becomes of a member that the user wrote before it was generated. `complete` adds the options that it lacks. */
export type Claim = "keep" | "complete";

/** Where a file comes from, if that is not simply the record and the file at its own path. */
export interface Lineage {
  /** Its path in the manifest, and on disk. */
  readonly recordedAs?: string | undefined;
  readonly foundAt?: string | undefined;
  /** In place of the recorded text and of the user's: the same under today's names and paths. A new file starts as `current`. */
  readonly base?: string | undefined;
  readonly current?: string | undefined;
  /** By the position in the user's text at which the member ends. */
  readonly claims?: ReadonlyMap<number, Claim> | undefined;
}

/** A file that a run wants on disk. Its text is made only when it is needed. */
export interface GeneratedFile {
  /** Relative to the output folder, with forward slashes. */
  readonly path: string;
  readonly mode: FileMode;
  /** The class that the report names for changes in this file. */
  readonly entity?: string;
  /** A hash of all that the text depends on. If the manifest has the same one, the text is the same too. */
  readonly inputs?: string;
  readonly text: () => string | Promise<string>;
  /** No code of the user's went into it, which spares it the parse that TypeScript must pass before it is written. */
  readonly isKnownToParse?: boolean;
  /** The files that it imports, as paths from the output folder without extensions. */
  readonly imports?: readonly string[];
  /** As the manifest records them. `facts` gives nothing for a file that is about no one table. */
  readonly generatedAs?: string | undefined;
  readonly facts?: () => TableFacts | undefined;
  /** Each matches the names of decorators that do one job, so that a member has only one of them. */
  readonly decoratorKin?: readonly RegExp[] | undefined;
  /** The file on disk was written by hand, and gains each option that changes, even one that it never stated. */
  readonly isTerse?: boolean | undefined;
  readonly lineage?: Lineage | undefined;
}

/** Whether the file is code, in which formatting is no edit. */
export function isTypeScript({ path, mode }: Pick<GeneratedFile, "path" | "mode">): boolean {
  return mode === "merge" || /\.[cm]?tsx?$/.test(path);
}

/**
 * How a file meets the one on disk.
 * - `merge`: TypeScript, merged member by member.
 * - `whole`: replaced if unedited, else a conflict.
 * - `once`: written when missing, and the user's from then on.
 */
export type FileMode = "merge" | "whole" | "once";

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
}

/** Whether the file is code, in which formatting is no edit. */
export function isTypeScript({ path, mode }: Pick<GeneratedFile, "path" | "mode">): boolean {
  return mode === "merge" || /\.[cm]?tsx?$/.test(path);
}

import { mebibyte } from "../../files/read-text-file.js";

export const formatName = "tablewright-snapshot";

/** Goes up when an older Tablewright would misread a snapshot. */
export const formatVersion = 1;

/** Half of the longest string that V8 can hold. */
export const maxSnapshotBytes = 256 * mebibyte;

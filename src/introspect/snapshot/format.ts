import { mebibyte } from "../../files/read-text-file.js";

export const formatName = "tablewright-snapshot";

/** Goes up when an older Tablewright would misread or refuse a snapshot. */
export const formatVersion = 3;

/** Half of the longest string that V8 can hold. */
export const maxSnapshotBytes = 256 * mebibyte;

import { withoutEncoding } from "./content-hash.js";
import { unpackText, type FileRecord } from "./manifest.js";
import { readModule, type Module } from "./syntax/read-module.js";

/** What was generated for a TypeScript file, parsed. Undefined if the record does not hold it whole. */
export function recordedModule(path: string, record: FileRecord): Module | undefined {
  const text = unpackText(record);
  const module = text === undefined ? undefined : readModule(path, text);
  return module?.problem ? undefined : module;
}

/** Whether the text differs from the recorded one in formatting at most. */
export function isAsRecorded(path: string, text: string, record: FileRecord): boolean {
  const module = readModule(path, withoutEncoding(text));
  return !module.problem && module.outline === recordedModule(path, record)?.outline;
}

import { closeSync, openSync, readSync } from "node:fs";

/** The start of a file, or nothing if it cannot be read, which whoever opens it next will report. */
export function firstBytes(path: string, count: number): Buffer {
  const bytes = Buffer.alloc(count);
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    return bytes.subarray(0, readSync(file, bytes));
  } catch {
    return Buffer.alloc(0);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

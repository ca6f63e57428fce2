import { existsSync } from "node:fs";
import { usesCrlf } from "./content-hash.js";
import type { OutputFolder } from "./output-folder.js";
import { codeFilesIn } from "./survey-folder.js";

/** The line end that most of the folder's code has, which a new file takes. */
export function lineEndOf(folder: OutputFolder): string {
  const texts = (existsSync(folder.path) ? codeFilesIn(folder.path) : []).flatMap((path) => {
    const entry = folder.look(path);
    return entry.kind === "file" ? entry.bytes.toString() : [];
  });
  return texts.filter(usesCrlf).length * 2 > texts.length ? "\r\n" : "\n";
}

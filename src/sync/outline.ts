import { withoutEncoding } from "./content-hash.js";
import { readGeneratedModule, readModule } from "./syntax/read-module.js";

/** The manifest's record of the parts of a generated TypeScript file. Refuses text that does not parse. */
export function outline(path: string, text: string): string {
  // The copy is flat, so that it holds on to neither the file's text nor thousands of small strings.
  return Buffer.from(readGeneratedModule(path, withoutEncoding(text)).outline).toString();
}

/** Whether the text differs from what the outline was made of in formatting at most. */
export function hasOutline(path: string, text: string, expected: string): boolean {
  const module = readModule(path, withoutEncoding(text));
  return !module.problem && module.outline === expected;
}

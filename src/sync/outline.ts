import { contentHash } from "./content-hash.js";

export function outline(_path: string, text: string): string {
  return contentHash(text);
}

export function hasOutline(path: string, text: string, expected: string): boolean {
  return outline(path, text) === expected;
}

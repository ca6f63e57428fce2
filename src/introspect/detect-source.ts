import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Engine } from "../catalog/catalog.js";
import { unwrap } from "../connection/connection-string.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { checkFile, firstBytes, sourceHint } from "./check-file.js";
import { engineOfKeywords } from "./engine-of-keywords.js";
import { engineOfScheme } from "./engines.js";

export type DetectedSource = { readonly kind: Engine } | { readonly kind: "snapshot"; readonly path: string };

function isSnapshot(path: string): boolean {
  // Closing a file drops the locks that this process holds on it, so a database in use is not looked into.
  if (existsSync(`${path}-wal`) || existsSync(`${path}-journal`)) return false;
  const start = firstBytes(path, 64).toString("latin1");
  if (start.startsWith("SQLite format 3")) return false;
  // Past a byte-order mark and the zeros of UTF-16 comes JSON, or the marker of a merge conflict.
  return /\.json$/i.test(path) || /^[\s\0\xef\xbb\xbf\xfe\xff]*(\{|<<<<<<<)/.test(start);
}

export function detectSource(source: string, cwd: string): DetectedSource {
  const text = unwrap(source);
  if (text === "") throw new TablewrightError("The source is empty.", { hint: sourceHint });
  const [, scheme = "", slashes] = /^([a-z][a-z\d]+)(?:\+\w+)?:(\/\/)?/i.exec(text) ?? [];
  const engine = engineOfScheme(scheme.toLowerCase());
  if (engine !== undefined) return { kind: engine };
  if (slashes !== undefined) {
    throw new TablewrightError(`URLs that start with ${scheme}:// are not supported.`, { hint: sourceHint });
  }
  const path = resolve(cwd, text);
  if (/^[a-z][\w ]*=/i.test(text) && !existsSync(path)) return { kind: engineOfKeywords(text) };
  checkFile(path, text);
  return isSnapshot(path) ? { kind: "snapshot", path } : { kind: "sqlite" };
}

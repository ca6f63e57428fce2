import { isUtf8 } from "node:buffer";
import { join } from "node:path";
import { encodedLike, withoutEncoding } from "./content-hash.js";
import { manifestName } from "./manifest.js";
import { changesBetween, inStyleOf, mergeFile } from "./merge/merge-file.js";
import { damagedManifest } from "./read-manifest.js";
import type { SyntaxProblem } from "./syntax/parse-source.js";
import { readModule } from "./syntax/read-module.js";
import { parseOutline } from "./syntax/recorded-part.js";
import type { Reconciled, Versions } from "./versions.js";
import { bothChanged, inTheWay, wholeConflict } from "./whole-conflict.js";

const notUtf8 = "This file is not UTF-8, so it cannot be merged. Save it as UTF-8.";

function unreadable(versions: Versions, { line, message }: SyntaxProblem): Promise<Reconciled> {
  const reason = isUtf8(versions.bytes) ? `This file does not parse, at line ${line}: ${message}` : notUtf8;
  return wholeConflict(versions, reason);
}

/** `reconcile` for TypeScript, where formatting is no edit. */
export async function reconcileCode(versions: Versions, isUnedited: boolean): Promise<Reconciled> {
  const { folder, file, bytes, current, base, record, force } = versions;
  const mark = current.startsWith("\uFEFF") ? "\uFEFF" : "";
  const user = readModule(file.path, current.slice(mark.length));
  if (!base) return !user.problem && user.outline === record.outline ? {} : inTheWay(versions);
  if (user.problem) return unreadable(versions, user.problem);
  if (!isUnedited && (base.outline === record.outline || user.outline === record.outline)) return {};
  if (!isUtf8(bytes)) return wholeConflict(versions, notUtf8);

  const text = withoutEncoding(await versions.text());
  if (file.mode !== "merge") {
    return user.outline === base.outline
      ? { text: mark + inStyleOf(user, file.path, text) }
      : bothChanged(versions);
  }
  const recorded = parseOutline(base.outline ?? "");
  if (isUnedited) {
    const changes = recorded ? changesBetween(file, recorded, user, text) : [];
    return { text: encodedLike(current, await versions.text()), changes };
  }
  if (!recorded) {
    if (force || base.outline === undefined) return bothChanged(versions);
    throw damagedManifest(join(folder.path, manifestName), `the outline of ${file.path} is not valid.`);
  }
  const merged = mergeFile(file, recorded, user, text);
  return { ...merged, text: mark + merged.text };
}

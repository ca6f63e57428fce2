import { isUtf8 } from "node:buffer";
import { join } from "node:path";
import { once } from "../collections/memoize.js";
import { encodedLike, withoutEncoding } from "./content-hash.js";
import { manifestName } from "./manifest.js";
import { changesBetween, inStyleOf, mergeFile } from "./merge/merge-file.js";
import { damagedManifest } from "./read-manifest.js";
import { recordedModule } from "./recorded-module.js";
import type { SyntaxProblem } from "./syntax/parse-source.js";
import { isInSameOrder } from "./syntax/part.js";
import { readModule, type Module } from "./syntax/read-module.js";
import { bothChanged, inTheWay, wholeConflict, type Reconciled, type Versions } from "./whole-conflict.js";

const notUtf8 = "This file is not UTF-8, so it cannot be merged. Save it as UTF-8.";

function unreadable(versions: Versions, { line, message }: SyntaxProblem): Promise<Reconciled> {
  const reason = isUtf8(versions.bytes) ? `This file does not parse, at line ${line}: ${message}` : notUtf8;
  return wholeConflict(versions, reason);
}

function hasSameOrder(one: Module | undefined, other: Module | undefined): boolean {
  return one !== undefined && other !== undefined && isInSameOrder([one.statements], [other.statements]);
}

/** `reconcile` for TypeScript, where formatting is no edit. */
export async function reconcileCode(versions: Versions, isUnedited: boolean): Promise<Reconciled> {
  const { folder, file, bytes, current, base, record, force } = versions;
  const mark = current.startsWith("\uFEFF") ? "\uFEFF" : "";
  const user = readModule(file.path, current.slice(mark.length));
  const generated = once(() => recordedModule(file.path, record));
  const isGenerated = (module: Module | undefined): boolean =>
    module !== undefined && module.outline === generated()?.outline;
  if (!base) return !user.problem && isGenerated(user) ? {} : inTheWay(versions);
  if (user.problem) return unreadable(versions, user.problem);
  if (base.hash === record.hash) return {};
  const recorded = isUnedited ? user : recordedModule(file.path, base);
  if (!isUnedited) {
    // Columns that only trade places have the same outline.
    const isReordered = isGenerated(recorded) && !hasSameOrder(recorded, generated());
    if (!isReordered && (isGenerated(recorded) || isGenerated(user))) return {};
  }
  if (!isUtf8(bytes)) return wholeConflict(versions, notUtf8);

  const text = withoutEncoding(await versions.text());
  if (file.mode !== "merge") {
    return user.outline === recorded?.outline
      ? { text: mark + inStyleOf(user, file.path, text) }
      : bothChanged(versions);
  }
  if (isUnedited)
    return { text: encodedLike(current, await versions.text()), changes: changesBetween(file, user, text) };
  if (!recorded) {
    if (force || base.text === undefined) return bothChanged(versions);
    throw damagedManifest(join(folder.path, manifestName), `the recorded text of ${file.path} is not valid.`);
  }
  const merged = mergeFile({ ...file, cause: versions.cause }, recorded, user, text, {
    claims: file.lineage?.claims,
    kin: file.decoratorKin,
    isTerse: file.isTerse,
  });
  return { ...merged, text: mark + merged.text };
}

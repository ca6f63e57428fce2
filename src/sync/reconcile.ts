import { contentHash, encodedLike } from "./content-hash.js";
import type { Reconciled, Versions } from "./versions.js";
import { bothChanged, inTheWay } from "./whole-conflict.js";

/** Decides what becomes of a file that is on disk. Loads the parser only if hashes cannot tell. */
export async function reconcile(versions: Versions): Promise<Reconciled> {
  const { file, text, current, base, record } = versions;
  const hash = contentHash(current);
  if (hash === record.hash) return {};
  const isUnedited = hash === base?.hash;
  if (isUnedited && file.mode !== "merge") return { text: encodedLike(current, await text()) };
  if (record.text !== undefined)
    return (await import("./reconcile-code.js")).reconcileCode(versions, isUnedited);
  if (!base) return inTheWay(versions);
  return base.hash === record.hash ? {} : bothChanged(versions);
}

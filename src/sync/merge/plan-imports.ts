import { posix } from "node:path";
import type { Binding } from "../syntax/read-imports.js";
import { recordImport, type Module } from "../syntax/read-module.js";
import type { RecordedPart } from "../syntax/part.js";
import { namesUsed } from "./names-used.js";

export interface ImportPlan {
  /** Of the merged file. */
  readonly remove: ReadonlySet<Binding>;
  /** Of the generated file. */
  readonly add: readonly Binding[];
  /** A new import whose name the user has given to another import, or to a declaration. */
  readonly clashes: readonly { readonly generated: Binding; readonly user: Binding | undefined }[];
}

/** Whether the user may be importing the same thing by another road: an alias, no extension, or the index. */
function mayBeSame(user: Binding, generated: Binding): boolean {
  const stem = (module: string): string => posix.basename(module).replace(/\.[cm]?[jt]s$/, "");
  return (
    user.origin === generated.origin || [stem(generated.module), "index", "."].includes(stem(user.module))
  );
}

/** The imports that merged code needs and lacks, and the generated ones that it no longer uses. */
export function planImports(base: readonly RecordedPart[], merged: Module, generated: Module): ImportPlan {
  const recorded = new Map(base.map((part) => [`${part.key}=${part.shell}`, part]));
  function recordOf(binding: Binding): RecordedPart | undefined {
    const { key, shell } = recordImport(binding);
    return recorded.get(`${key}=${shell}`);
  }
  const used = namesUsed(merged);
  const usedByGenerated = namesUsed(generated).all;
  const existing = new Map(merged.imports.map((binding) => [binding.local, binding]));
  const offered = new Map(generated.imports.map((binding) => [binding.local, binding]));

  function isOutdated(own: Binding, wanted: Binding): boolean {
    const record = recordOf(own);
    if (record && own.origin !== wanted.origin) return true;
    if (own.isTypeOnly === wanted.isTypeOnly || !mayBeSame(own, wanted)) return false;
    const isValue = used.asValues.has(own.local);
    return own.isTypeOnly ? isValue : !isValue && record?.label === "";
  }

  // An import that the generated code does not use either comes from a template, and stays while that offers it.
  const remove = new Set(
    merged.imports.filter((own) => {
      const isUnused = recordOf(own) && !used.all.has(own.local);
      return isUnused && (offered.get(own.local)?.origin !== own.origin || usedByGenerated.has(own.local));
    }),
  );
  const add: Binding[] = [];
  const clashes: ImportPlan["clashes"][number][] = [];
  for (const wanted of generated.imports) {
    const isNew = !recordOf(wanted);
    if (!used.all.has(wanted.local) && (!isNew || usedByGenerated.has(wanted.local))) continue;
    const user = existing.get(wanted.local);
    if (user && !isOutdated(user, wanted)) {
      if (!isNew || mayBeSame(user, wanted)) continue;
      clashes.push({ generated: wanted, user });
    }
    if (user) remove.add(user);
    if (!used.declared.has(wanted.local)) add.push(wanted);
    else if (isNew) clashes.push({ generated: wanted, user: undefined });
  }
  return { remove, add, clashes };
}

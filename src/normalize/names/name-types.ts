import type { ReservedNames } from "../../model/reserved-names.js";
import { mustGet } from "../collections.js";
import { pathTo } from "../config-error.js";
import { isSubclass, type ClassDraft } from "../inheritance/class-draft.js";
import type { BaseClassDraft } from "../inheritance/find-inheritance.js";
import type { Structure } from "../structure.js";
import type { EnumDraft } from "../types/enum-uses.js";
import { nameScope } from "./assign-names.js";
import { configuredName, withNumber, type Claim, type Scope } from "./claim.js";
import { baseClassClaim, classClaim, classSlots, enumClaim, enumSlots } from "./class-claims.js";
import { checkFileSuffix, foldFileName, isLegalFileName } from "./file-names.js";
import { globals, keywords } from "./legal-names.js";
import type { NameKeeper } from "./name-keeper.js";
import { isLegalClassName } from "./name-style.js";

export type ClassLike = ClassDraft | BaseClassDraft;

export interface TypeNames {
  readonly names: ReadonlyMap<ClassLike | EnumDraft, string>;
  readonly fileNames: ReadonlyMap<ClassLike, string>;
}

/** A target may put the mapping in a second file. */
function fileSlots(name: string): string[] {
  const folded = foldFileName(name);
  return [folded, `${folded}.schema`];
}

/** The files of tables outside this run are still on disk, so their names stay theirs. */
function carryOverOutsiders({ index }: Structure, keeper: NameKeeper): { types: string[]; files: string[] } {
  const entries = keeper.groups.filter(index.isOutside).flatMap((group) => keeper.carryOver(group, ""));
  const slots = (keys: RegExp, slotsOf: (name: string) => string[]): string[] =>
    entries.flatMap(([key, name]) => (keys.test(key) ? [name, ...slotsOf(name)] : []));
  return {
    types: [...slots(/^=?(class|subclass)/, classSlots), ...slots(/^enum/, enumSlots)],
    files: slots(/^=?file/, fileSlots),
  };
}

function fileClaim(draft: ClassLike, group: string, className: string): Claim {
  const table = "table" in draft && !isSubclass(draft) ? draft.table : undefined;
  return {
    group,
    key: `file ${className}`,
    rank: 0,
    configured: table && configuredName(table.config.file, table.path, "file"),
    slots: fileSlots,
    preferred: (style) => style.fileName(className),
    alternatives: (style) => [style.fileName(`${className}_entity`)],
  };
}

function fileScope(reserved: readonly string[], suffix: string): Scope {
  checkFileSuffix(suffix);
  const slots = new Set(reserved.map(foldFileName));
  return {
    kind: "file",
    isLegal: isLegalFileName,
    isReserved: (slot) => slots.has(slot),
    numbered: (name, count) => `${name.slice(0, name.length - suffix.length)}-${count}${suffix}`,
  };
}

function namesOf<T>(
  claims: ReadonlyMap<T, Claim>,
  scope: Scope,
  keeper: NameKeeper,
  taken: string[],
): Map<T, string> {
  const names = nameScope([...claims.values()], scope, keeper, taken);
  return new Map([...claims].map(([draft, claim]) => [draft, mustGet(names, claim)]));
}

/** Names the classes and enums, which share a module, and then the files. */
export function nameTypes(structure: Structure, reserved: ReservedNames, keeper: NameKeeper): TypeNames {
  const { roots, classes, baseClasses, enums } = structure;
  const { database } = structure.index;
  const unusable = new Set([...keywords, ...globals, ...reserved.classes]);
  const isReserved = (name: string): boolean => unusable.has(name);
  const outside = carryOverOutsiders(structure, keeper);

  const claims = new Map<ClassLike | EnumDraft, Claim>();
  for (const draft of classes) claims.set(draft, classClaim(draft, database, isReserved, keeper.style));
  for (const draft of baseClasses)
    claims.set(draft, baseClassClaim({ name: draft.config.name, path: pathTo(draft.path, "name") }));
  for (const uses of enums.values()) {
    for (const draft of uses.values())
      claims.set(
        draft,
        enumClaim(draft, database, (table) => mustGet(roots, table)),
      );
  }
  const scope = { kind: "class", isLegal: isLegalClassName, isReserved, numbered: withNumber };
  const names = namesOf(claims, scope, keeper, outside.types);

  const fileClaims = new Map<ClassLike, Claim>();
  for (const draft of [...classes, ...baseClasses]) {
    fileClaims.set(draft, fileClaim(draft, mustGet(claims, draft).group, mustGet(names, draft)));
  }
  return {
    names,
    fileNames: namesOf(fileClaims, fileScope(reserved.files, keeper.style.fileSuffix), keeper, outside.files),
  };
}

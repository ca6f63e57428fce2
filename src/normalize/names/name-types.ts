import type { Database } from "../../catalog/catalog.js";
import { tableId } from "../../catalog/table-id.js";
import { mustGet } from "../../collections/maps.js";
import type { EnumMember } from "../../model/model.js";
import type { ReservedNames } from "../../model/reserved-names.js";
import { pathTo } from "../config-error.js";
import { isSubclass, type MappedClass } from "../inheritance/mapped-class.js";
import type { MappedBaseClass } from "../inheritance/find-inheritance.js";
import type { Structure } from "../structure.js";
import type { MappedEnum } from "../types/enum-uses.js";
import { nameScope } from "./assign-names.js";
import { configuredName, withNumber, type Claim, type Namespace } from "./claim.js";
import { baseClassClaim, classClaim, enumClaim } from "./class-claims.js";
import { enumMembers } from "./enum-members.js";
import { checkFileSuffix, foldFileName, isLegalFileName } from "./file-names.js";
import { compact } from "./key-words.js";
import { globals, keywords } from "./legal-names.js";
import type { NameKeeper } from "./name-keeper.js";
import { isLegalClassName, type NameStyle } from "./name-style.js";

export type ClassLike = MappedClass | MappedBaseClass;

export interface TypeNames {
  readonly names: ReadonlyMap<ClassLike | MappedEnum, string>;
  readonly fileNames: ReadonlyMap<ClassLike, string>;
  /** Every enum, with its members if it is a real one. */
  readonly enums: ReadonlyMap<MappedEnum, readonly EnumMember[] | undefined>;
}

/** A target may put the mapping in a second file. */
function fileSlots(name: string): string[] {
  const folded = foldFileName(name);
  return [folded, `${folded}.schema`];
}

/** A table that is left out for a while gets its names back, unless one of them has gone to another. */
function carryOverOutsiders({ index }: Structure, keeper: NameKeeper, { names, fileNames }: TypeNames): void {
  const outsiders = keeper.groups.filter(index.isOutside);
  if (outsiders.length === 0) return;
  const inUse = new Set([...names.values(), ...fileNames.values()].map(compact));
  for (const group of outsiders) {
    const isDisplaced = keeper
      .entriesOf(group)
      .some(([key, name]) => /^(class|enum|file)/.test(key) && inUse.has(compact(name)));
    if (!isDisplaced) keeper.carryOver(group, "");
  }
}

/** A base class has no schema. Nor has a table whose schema is only the name of this copy of the database. */
function folderOf(mapped: ClassLike, database: Database, style: NameStyle): string {
  if (!("table" in mapped)) return "";
  const { schema } = mapped.table.table;
  return tableId(database, { schema, name: "" }) === "" ? "" : style.folderOf(schema);
}

function fileClaim(mapped: ClassLike, group: string, className: string, database: Database): Claim {
  const table = "table" in mapped && !isSubclass(mapped) ? mapped.table : undefined;
  return {
    group,
    key: `file ${className}`,
    rank: 0,
    configured: table && configuredName(table.config.file, table.path, "file"),
    slots: fileSlots,
    preferred: (style) => folderOf(mapped, database, style) + style.fileName(className),
    alternatives: (style) => [folderOf(mapped, database, style) + style.fileName(`${className}_entity`)],
  };
}

function fileScope(reserved: readonly string[], suffix: string): Namespace {
  checkFileSuffix(suffix);
  const slots = new Set(reserved.map(foldFileName));
  return {
    kind: "file",
    isLegal: isLegalFileName,
    isReserved: (slot) => slots.has(slot),
    numbered: (name, count) => `${name.slice(0, name.length - suffix.length)}-${count}${suffix}`,
  };
}

function namesOf<T>(claims: ReadonlyMap<T, Claim>, namespace: Namespace, keeper: NameKeeper): Map<T, string> {
  const names = nameScope([...claims.values()], namespace, keeper);
  return new Map([...claims].map(([mapped, claim]) => [mapped, mustGet(names, claim)]));
}

/** Names the classes and enums, which share a module, and then the files. */
export function nameTypes(
  structure: Structure,
  reserved: ReservedNames,
  keeper: NameKeeper,
  hasRealEnums: boolean,
): TypeNames {
  const { roots, classes, baseClasses, lookups } = structure;
  const allEnums = new Set([
    ...[...structure.enums.values()].flatMap((uses) => [...uses.values()]),
    ...lookups.all,
  ]);
  const { database } = structure.index;
  const unusable = new Set([...keywords, ...globals, ...reserved.classes]);
  const isReserved = (name: string): boolean => unusable.has(name);

  const claims = new Map<ClassLike | MappedEnum, Claim>();
  for (const mapped of classes) claims.set(mapped, classClaim(mapped, database, isReserved, keeper.style));
  for (const mapped of baseClasses)
    claims.set(mapped, baseClassClaim({ name: mapped.config.name, path: pathTo(mapped.path, "name") }));
  for (const mapped of allEnums) {
    claims.set(
      mapped,
      enumClaim(mapped, database, (table) => mustGet(roots, table)),
    );
  }
  const namespace = { kind: "class", isLegal: isLegalClassName, isReserved, numbered: withNumber };
  const names = namesOf(claims, namespace, keeper);

  const fileClaims = new Map<ClassLike, Claim>();
  for (const mapped of [...classes, ...baseClasses]) {
    fileClaims.set(
      mapped,
      fileClaim(mapped, mustGet(claims, mapped).group, mustGet(names, mapped), database),
    );
  }
  const fileNames = namesOf(fileClaims, fileScope(reserved.files, keeper.style.fileSuffix), keeper);

  const enums = new Map<MappedEnum, EnumMember[] | undefined>();
  for (const mapped of allEnums) {
    const labelled =
      mapped.rows ?? (hasRealEnums ? mapped.values.map((value) => ({ value, label: value })) : undefined);
    enums.set(mapped, labelled && enumMembers(labelled, mustGet(claims, mapped), keeper));
  }
  const types = { names, fileNames, enums };
  carryOverOutsiders(structure, keeper, types);
  return types;
}

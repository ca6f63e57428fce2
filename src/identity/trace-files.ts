import { posix } from "node:path";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import type { GeneratedFile, Lineage } from "../sync/generated-file.js";
import { isImportable } from "../sync/imported-files.js";
import type { Change } from "../sync/sync-plan.js";
import { pathOfNewClass } from "./adopted-ways.js";
import { classFinder } from "./class-finder.js";
import type { FolderCode } from "./folder-code.js";
import type { FollowedNames } from "./follow-names.js";
import {
  importTarget,
  nextPlace,
  pathsByEntity,
  recordedPlaces,
  specifierFor,
  withoutExtensions,
} from "./place-files.js";
import { classNamesNow, type Renamings } from "./renaming.js";
import { rewriteCode, type Renaming } from "./rewrite-code.js";

/** Which file on disk each generated one continues. */
export interface Trace {
  /** By generated path, for those that go elsewhere. */
  readonly places: ReadonlyMap<string, string>;
  /** By the path that a file is to have. */
  readonly origins: ReadonlyMap<string, { readonly recordedAs: string; readonly foundAt: string }>;
  /** From each old path to the new one, without extensions. */
  readonly moves: ReadonlyMap<string, string>;
  readonly changes: readonly Change[];
}

/** Adds a place for each class that has no file yet, like those of the classes that have. */
function placeNewClasses(
  code: FolderCode,
  { built, ownClasses, before, nameNow }: FollowedNames,
  generated: ReadonlyMap<string, readonly string[]>,
  places: Map<string, string>,
): void {
  const existing = new Set([
    ...[...code.paths.keys()].map((name) => nameNow(before.classNamed(name))),
    ...ownClasses.map(({ entity }) => entity.name),
  ]);
  const examples = new Map(
    [...generated].flatMap(([name, [path = ""]]) =>
      existing.has(name) ? [[name, places.get(path) ?? path] as const] : [],
    ),
  );
  const taken = new Set([...generated.values(), [...places.values()]].flat());
  for (const entity of built.model.entities.filter(({ name }) => !existing.has(name))) {
    const [path] = generated.get(entity.name) ?? [];
    if (path === undefined || places.has(path) || code.records.has(path)) continue;
    const place = pathOfNewClass(entity, path, examples);
    const isReserved = !place.includes("/") && /^(index|enums)\.ts$/i.test(place);
    if (!isReserved && !taken.has(place) && code.folder.look(place).kind === "missing")
      places.set(path, place);
    taken.add(place);
  }
}

export function traceFiles(
  code: FolderCode,
  names: FollowedNames,
  files: readonly GeneratedFile[],
  isAdopted: boolean,
): Trace {
  const places = new Map<string, string>();
  const origins = new Map<string, { recordedAs: string; foundAt: string }>();
  const generated = pathsByEntity(files);
  const shared = new Set(files.flatMap(({ path, entity }) => (entity === undefined ? path : [])));
  const tableIds = new Map(names.built.model.entities.map(({ name, tableId }) => [name, tableId]));
  function follow(recordedAs: string, path: string | undefined, isClassRenamed: boolean): void {
    if (path === undefined) return;
    const foundAt = code.moved.get(recordedAs) ?? recordedAs;
    const place = nextPlace(
      foundAt,
      code.records.get(recordedAs)?.generatedAs ?? recordedAs,
      path,
      isClassRenamed,
    );
    if (place !== path) places.set(path, place);
    origins.set(place, { recordedAs, foundAt });
  }

  // A kept file is merged again, where it lies, if its table returns.
  for (const [path, place] of recordedPlaces(code.records))
    if (code.records.get(place)?.kept) places.set(path, place);
  for (const [old, name] of classNamesNow(code, names)) {
    // Its name may have gone to the class of another table, which must not get its files.
    const object = names.before.classNamed(old);
    const isGone = object && !names.nameNow(object) && tableIds.get(name) !== object.table;
    for (const [index, path] of (isGone ? [] : (code.paths.get(old) ?? [])).entries())
      follow(path, generated.get(name)?.[index], name !== old);
  }
  for (const [path, { entity, generatedAs = path }] of code.records)
    if (entity === undefined && shared.has(generatedAs)) follow(path, generatedAs, false);
  for (const { entity, code: own } of names.ownClasses) {
    for (const [index, path] of (generated.get(entity.name) ?? []).entries()) {
      const place = (index === 0 ? own.classFile : own.mappingFile)?.path ?? path;
      if (place !== path) places.set(path, place);
    }
  }

  if (isAdopted) placeNewClasses(code, names, generated, places);

  const wanted = new Set(files.map(({ path }) => places.get(path) ?? path));
  const all = [...origins];
  const moves = withoutExtensions([
    // Among these are the files of tables that are gone.
    ...code.moved,
    ...all.flatMap(([path, from]) =>
      [from.recordedAs, from.foundAt].flatMap((old) =>
        old === path && !code.moved.has(old) ? [] : [[old, path] as const],
      ),
    ),
  ]);
  for (const [path, { recordedAs, foundAt }] of all) {
    if (foundAt === path || (!wanted.has(foundAt) && !code.records.has(path))) continue;
    // Files that trade places are simply written anew, which only one with no edits can be.
    origins.delete(path);
    if (!code.isTouched(recordedAs)) continue;
    throw new TablewrightError(
      `${foundAt} has your edits and is to become ${path}, while another file gives up or takes one of these names.`,
      {
        hint: "Rename one class at a time, with a run after each.",
      },
    );
  }
  const changes = all.flatMap(([, { recordedAs, foundAt }]): Change | [] =>
    recordedAs === foundAt
      ? []
      : { kind: "changed", subject: foundAt, detail: `moved from ${recordedAs}, as in your code` },
  );
  return { places, origins, moves, changes };
}

export interface Rewritten {
  /** By the path that a generated file is to have. */
  readonly lineages: Map<string, Lineage>;
  /** The new text of the user's own files. */
  readonly own: Map<string, string>;
}

/** Brings the recorded code and the code on disk to today's names and paths. */
export function rewriteFolder(code: FolderCode, { origins, moves }: Trace, renamings: Renamings): Rewritten {
  const words = [renamings.base, renamings.user].flatMap(({ symbols, entities }) => [
    ...symbols.keys(),
    ...[...entities.values()].flatMap(({ inClass, inMapping, columns, table }) =>
      [inClass, inMapping, columns, table].flatMap((names) => [...names.keys()]),
    ),
  ]);
  const signs = [...new Set([...words, ...[...moves.keys()].map((path) => posix.basename(path))])];
  const findClasses = classFinder(code);
  const exists = (target: string): boolean => moves.has(target) || isImportable(code.folder.path, target);

  /** `homes` are the paths that its imports may be written from: a file that is moved by hand keeps its old ones. */
  function rewrite(
    text: string | undefined,
    homes: readonly string[],
    path: string,
    renaming: Renaming,
  ): string | undefined {
    const [home = path] = homes;
    const isMoved = homes.some((one) => one !== path);
    const file = isMoved || signs.some((sign) => text?.includes(sign)) ? code.read(home, text) : undefined;
    function specifier(old: string): string {
      const target =
        homes.map((one) => importTarget(one, old)).find((one) => homes.length === 1 || exists(one)) ??
        importTarget(home, old);
      const next = moves.get(target) ?? target;
      return next === importTarget(path, old) ? old : specifierFor(path, next, old);
    }
    const classesAt =
      renaming === renamings.user ? (position: number) => findClasses(home, position) : undefined;
    const result = file && rewriteCode(file, { ...renaming, specifier, classesAt });
    return result === text ? undefined : result;
  }

  const lineages = new Map<string, Lineage>();
  const own = new Map<string, string>();
  if (signs.length === 0) return { lineages, own };
  for (const [path, { recordedAs, foundAt }] of origins) {
    // Support code knows nothing of the entities, whatever words it has.
    const isSupport = recordedAs.startsWith("support/") && code.records.get(recordedAs)?.entity === undefined;
    const [ofBase, ofUser] = isSupport ? [noRenaming, noRenaming] : [renamings.base, renamings.user];
    const base = rewrite(code.recordedText(recordedAs), [recordedAs], path, ofBase);
    const current = rewrite(
      code.textAt(foundAt),
      [...new Set([foundAt, recordedAs])],
      path,
      code.isTouched(recordedAs) ? ofUser : ofBase,
    );
    // A file that cannot be read is left to the merge to report, against the text that it was made from.
    const isReadable = !code.isTouched(recordedAs) || code.onDisk(foundAt) !== undefined;
    lineages.set(path, { recordedAs, foundAt, base: isReadable ? base : undefined, current });
  }
  for (const path of code.ownPaths()) {
    const text = rewrite(code.textAt(path), [path], path, renamings.user);
    if (text !== undefined) own.set(path, text);
  }
  return { lineages, own };
}

const noRenaming: Renaming = { symbols: new Map(), entities: new Map() };

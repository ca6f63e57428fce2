import { memoize, once } from "../collections/memoize.js";
import type { Warning } from "../diagnostics/warning.js";
import type { GeneratedFile } from "../sync/generated-file.js";
import { isImportable, withoutExtension } from "../sync/imported-files.js";
import type { PlanOptions } from "../sync/plan-sync.js";
import { isShared } from "../sync/print-manifest.js";
import type { SyncPlan } from "../sync/sync-plan.js";
import { absentJson } from "./absent-objects.js";
import { extending } from "./adopted-ways.js";
import { checkEntity, checkImports, checkLists } from "./check-code.js";
import { entityIn, namesOf, readCodeFile, type CodeFile, type EntityCode } from "./code-file.js";
import { missingExports } from "./complete-code.js";
import type { FolderCode } from "./folder-code.js";
import { rememberAbsent, restoreAbsent } from "./follow-absent.js";
import type { FollowedNames } from "./follow-names.js";
import { checkEnums } from "./own-enums.js";
import { pathsByEntity, placeFiles } from "./place-files.js";
import type { Reader } from "./readers/reader.js";
import { renamingsOf } from "./renaming.js";
import { alignTerseMembers } from "./terse-members.js";
import { rewriteFolder, traceFiles } from "./trace-files.js";
import { claimMembers, completeEntity, misnamed, strandedEdits, Versions } from "./versions.js";

/** The generated files, each with where it comes from, and what the plan must know besides. */
export interface FollowedFiles extends Pick<
  PlanOptions,
  "changes" | "conflicts" | "renamed" | "rewrites" | "absent" | "waiting"
> {
  readonly files: readonly GeneratedFile[];
  /** Compares the code that the plan leaves with the catalog. */
  readonly check?: (plan: SyncPlan) => Promise<Warning[]>;
}

export interface FileOptions {
  /** That of this run's target. The folder's code is read with that of the last run's. */
  readonly reader: Reader;
  /** `target` or `style`, if this run changes it. */
  readonly conversion: string | undefined;
  readonly adopt: boolean;
  /** Whether the folder was written by hand. */
  readonly isAdopted: boolean;
}

/** Puts each generated file where the user has it, and prepares its merge with the code that maps the same table. */
export async function followFiles(
  code: FolderCode,
  names: FollowedNames,
  rendered: readonly GeneratedFile[],
  options: FileOptions,
): Promise<FollowedFiles> {
  const { reader, conversion, adopt, isAdopted } = options;
  const trace = traceFiles(code, names, rendered, isAdopted);
  const files = new Map(
    placeFiles(rendered, trace.places).map((file) => [file.path, { ...file, text: once(file.text) }]),
  );
  const paths = pathsByEntity([...files.values()]);
  const generated = memoize(async (path: string) => {
    const file = files.get(path);
    const isCurrent = file?.inputs !== undefined && file.inputs === code.records.get(path)?.inputs;
    if (isCurrent && conversion === undefined) return code.recorded(path);
    return file && readCodeFile(path, await file.text(), reader);
  });
  const filesOf = (name: string): Promise<(CodeFile | undefined)[]> =>
    Promise.all((paths.get(name) ?? []).map(generated));
  const renamings = await renamingsOf(code, names, filesOf);
  const rewritten = rewriteFolder(code, trace, renamings);
  const versions = new Versions(code, rewritten.lineages);
  const entities = new Map(names.built.model.entities.map((entity) => [entity.name, entity]));
  const touched = code
    .touchedEntities()
    .flatMap(({ name }) => entities.get(renamings.classes.get(name) ?? name) ?? []);

  const absent = rememberAbsent(versions, names, (name) => paths.get(name) ?? [], conversion === undefined);
  if (conversion === undefined)
    await restoreAbsent(versions, names, async (name) => entityIn(await filesOf(name), name));

  async function takeOver(path: string): Promise<void> {
    versions.update(path, { base: await files.get(path)?.text(), current: rewritten.own.get(path) });
    rewritten.own.delete(path);
  }
  for (const { entity, code: own } of names.ownClasses) {
    const ownPaths = paths.get(entity.name) ?? [];
    const conflicts =
      own.classFile === own.mappingFile
        ? []
        : misnamed(own, entityIn(await filesOf(entity.name), entity.name));
    versions.conflicts.push(...conflicts);
    if (conflicts.length > 0) continue;
    for (const path of ownPaths) await takeOver(path);
    versions.changes.push({ kind: "kept", subject: entity.name, detail: `your class for ${entity.tableId}` });
    completeEntity(versions, names, entity, ownPaths, "all", true);
  }
  for (const base of names.heirs) {
    const next = entityIn(await filesOf(base.entity.name), base.entity.name);
    const path = next.classFile?.path;
    if (path && code.folder.look(path).kind === "missing")
      versions.update(path, { current: extending(next, base) });
  }
  const ofBaseClasses: Warning[] = [];
  for (const entity of conversion === undefined ? touched : []) {
    const ownPaths = paths.get(entity.name) ?? [];
    const next = entityIn(await filesOf(entity.name), entity.name);
    const mentioned =
      entityIn(ownPaths.map(versions.base), entity.name).mapping?.mentioned.map(({ text }) => text) ?? [];
    const needed = (next.mapping?.mentioned ?? [])
      .map(({ text }) => text)
      .filter((name, _, all) => count(all, name) > count(mentioned, name));
    if (adopt) completeEntity(versions, names, entity, ownPaths, "all", false);
    if (needed.length > 0) completeEntity(versions, names, entity, ownPaths, new Set(needed), true);
    ofBaseClasses.push(...alignTerseMembers(versions, entity, next, names.built.model.database));
    const own = namesOf(names.ownMembers.find((one) => one.entity === entity)?.members);
    if (own.size > 0) claimMembers(versions, entityIn(ownPaths.map(versions.user), entity.name), next, own);
  }
  const shared = [...files.values()]
    .filter(({ path, entity, mode }) => mode === "merge" && isShared(path, entity))
    .map(({ path }) => path);
  for (const path of adopt ? shared : []) {
    if (code.ownPaths().includes(path)) await takeOver(path);
    else if (!versions.isTouched(path)) continue;
    const [base, user] = [versions.base(path), versions.user(path)];
    if (base && user) versions.add(base, missingExports(base, user), undefined);
  }
  for (const { name } of conversion === undefined ? [] : code.touchedEntities()) {
    for (const recordedAs of code.paths.get(name)?.filter((one) => code.isTouched(one)) ?? []) {
      const path =
        [...trace.origins].find(([, origin]) => origin.recordedAs === recordedAs)?.[0] ?? recordedAs;
      if (path === recordedAs && !versions.lineages.has(path))
        versions.update(path, { foundAt: code.moved.get(path) });
      versions.conflicts.push(...strandedEdits(versions, path, name, conversion ?? ""));
    }
  }

  async function check(plan: SyncPlan): Promise<Warning[]> {
    const planned = new Map(plan.files.map((file) => [file.path, file]));
    const final = memoize((path: string) => {
      const after = planned.get(path)?.after;
      return after === undefined ? code.onDisk(path) : readCodeFile(path, after, reader);
    });
    const codeOf = (name: string): EntityCode => entityIn((paths.get(name) ?? []).map(final), name);
    const outcomes = new Map(plan.files.map(({ path, outcome }) => [withoutExtension(path), outcome]));
    const exists = (target: string): boolean =>
      outcomes.has(target) ? outcomes.get(target) !== "deleted" : isImportable(code.folder.path, target);
    const warnings = [...ofBaseClasses];
    for (const entity of [...touched, ...names.ownClasses.map((own) => own.entity)]) {
      const isReferredTo = ({ name, target }: { name: string; target: string }): boolean =>
        codeOf(target).mapping?.members.some(
          (far) => far.target === entity.name && far.inverse?.text === name,
        ) === true;
      const [user, next] = [codeOf(entity.name), entityIn(await filesOf(entity.name), entity.name)];
      warnings.push(
        ...checkEntity(code, entity, user, next, isReferredTo),
        ...checkEnums(code, entity, user, next),
      );
    }
    const isOfEntity = (item: string): boolean =>
      [...entities.keys()].some((name) => item.toLowerCase().includes(name.toLowerCase()));
    for (const path of [...files.keys()].filter((one) => versions.isTouched(one))) {
      const [next, user] = [shared.includes(path) ? await generated(path) : undefined, final(path)];
      if (user)
        warnings.push(...(next ? checkLists(next, user, isOfEntity) : []), ...checkImports(user, exists));
    }
    return warnings;
  }

  return {
    files: [...files.values()].map((file) => ({
      ...file,
      decoratorKin: reader.decoratorKin,
      isTerse: isAdopted,
      lineage: versions.lineages.get(file.path),
    })),
    changes: [...renamings.changes, ...trace.changes, ...versions.changes],
    conflicts: [...names.conflicts, ...versions.conflicts],
    renamed: renamings.classes,
    rewrites: new Map(
      [...rewritten.own].filter(([path]) => !files.has(path) || files.get(path)?.mode === "once"),
    ),
    absent: absentJson(absent.objects),
    waiting: absent.waiting,
    check,
  };
}

const count = (names: readonly string[], name: string): number => names.filter((one) => one === name).length;

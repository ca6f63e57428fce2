import type { Catalog } from "../catalog/catalog.js";
import { readAbsent, withReturnedTables } from "../identity/absent-objects.js";
import type { FollowedFiles } from "../identity/follow-files.js";
import { NamedObjects } from "../identity/named-objects.js";
import { placeFiles, recordedPlaces } from "../identity/place-files.js";
import { tableFacts } from "../identity/table-facts.js";
import type { Model } from "../model/model.js";
import type { KeptNames } from "../normalize/kept-names.js";
import type { GeneratedFile } from "../sync/generated-file.js";
import type { Adoption } from "../sync/manifest.js";
import type { OutputFolder } from "../sync/output-folder.js";
import { surveyFolder } from "../sync/survey-folder.js";
import { adoptionOf, checkAdoption, isAdoptedFolder, rememberedAdoption } from "./adoption.js";
import type { BuiltModel } from "./build-model.js";
import { lastChoices } from "./remembered-choices.js";
import type { Run } from "./run.js";

export interface Naming {
  readonly catalog: Catalog;
  /** The names of the last run. */
  readonly kept: KeptNames | undefined;
  readonly build: (kept: KeptNames | undefined) => Promise<BuiltModel>;
}

/** The model under the names that the folder's code uses. */
export interface FollowedModel extends BuiltModel {
  readonly adoption: Adoption;
  /** Ties the files that are generated from it to those on disk. */
  readonly followFiles: (files: readonly GeneratedFile[]) => Promise<FollowedFiles>;
}

const anyMapping = /@(View|Child)?Entity\(|\bEntitySchema\b|\.init\(/;

function hasSameNames(before: KeptNames | undefined, after: KeptNames): boolean {
  return Object.entries(before?.tables ?? {}).every(([group, names]) => {
    const next = after.tables[group];
    const isNowConfigured = (key: string): boolean => names[`=${key}`] !== next?.[`=${key}`];
    return Object.keys(names).every((key) => names[key] === next?.[key] && !isNowConfigured(key));
  });
}

/**
 * Builds the model, and follows what the user and the database have renamed or moved since the last run.
 * No code is parsed unless a file is edited, a name changes, or the user's own code maps something.
 */
export async function followEdits(
  output: OutputFolder,
  run: Run,
  { catalog, kept: lastNames, build }: Naming,
): Promise<FollowedModel> {
  const { target, settings } = run;
  const adopt = settings.adopt ?? false;
  const plain = await build(lastNames);
  const last = { manifest: output.manifest, kept: lastNames, absent: readAbsent(output.manifest?.absent) };
  const { manifest, kept, absent } = withReturnedTables(last, plain.kept);
  const folder = { ...output, manifest };
  const first = kept === lastNames ? plain : await build(kept);
  const survey = surveyFolder(folder);
  checkAdoption(folder, survey, run);
  function withFacts(files: readonly GeneratedFile[], model: Model): GeneratedFile[] {
    const factsOf = tableFacts(model);
    return files.map((file) => ({ ...file, facts: () => factsOf(file.entity) }));
  }

  const hasOwnCode = [...survey.unrecorded.values()].some((text) => anyMapping.test(text));
  const isAnyBack = first !== plain || (absent.length > 0 && new NamedObjects(first.kept).hasAny(absent));
  const isQuiet =
    survey.edited.size + survey.missing.size === 0 &&
    !hasOwnCode &&
    !isAnyBack &&
    hasSameNames(kept, first.kept);
  if (folder.manifest ? isQuiet : !adopt) {
    const places = recordedPlaces(folder.manifest?.files);
    return {
      ...first,
      adoption: rememberedAdoption(folder.settings),
      followFiles: (files) => Promise.resolve({ files: placeFiles(withFacts(files, first.model), places) }),
    };
  }

  const [{ FolderCode }, { followNames }, { followFiles }, { needsNamingStrategy }, { readerOf }] =
    await Promise.all([
      import("../identity/folder-code.js"),
      import("../identity/follow-names.js"),
      import("../identity/follow-files.js"),
      import("../identity/own-code.js"),
      import("../identity/readers/registry.js"),
    ]);
  const { target: lastTarget = target.name, style: lastStyle = target.style } =
    lastChoices(folder.path) ?? {};
  const conversion = lastTarget !== target.name ? "target" : lastStyle !== target.style ? "style" : undefined;
  const isAdopted =
    isAdoptedFolder(folder, survey) && target.style === "decorators" && conversion === undefined;
  const code = new FolderCode(folder, survey, readerOf(lastTarget));
  const names = await followNames({
    code,
    catalog,
    kept,
    first,
    absent,
    build,
    stated: settings.renames ?? {},
    isSplit: target.style === "schema",
    adopt,
    isAdopted,
  });
  const { built } = names;
  return {
    ...built,
    adoption: adoptionOf(folder, survey, catalog.engine, names.ownClasses.some(needsNamingStrategy)),
    warnings: [...built.warnings, ...names.warnings],
    followFiles: (files) =>
      followFiles(code, names, withFacts(files, built.model), {
        reader: readerOf(target.name),
        conversion,
        adopt,
        isAdopted,
      }),
  };
}

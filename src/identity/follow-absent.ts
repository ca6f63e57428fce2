import type { WaitingFile } from "../sync/plan-orphan.js";
import { editsOfMember, restoreEdits } from "./absent-edits.js";
import type { AbsentObject } from "./absent-objects.js";
import { entityIn, type EntityCode } from "./code-file.js";
import type { FolderCode } from "./folder-code.js";
import { userClassName, type FollowedNames } from "./follow-names.js";
import { afterRenames, type NamedObject } from "./named-objects.js";
import type { Versions } from "./versions.js";

/** What is remembered of the objects that are gone, for when they come back. */
export interface Remembered {
  readonly objects: readonly AbsentObject[];
  /** The files of their tables, by recorded path. */
  readonly waiting: ReadonlyMap<string, WaitingFile>;
}

/** The tables that are gone, if the user has edited or moved a file of theirs, or chosen a name in it. */
function tablesToRemember(code: FolderCode, { before, nameNow }: FollowedNames): Set<string> {
  const tables = new Set(before.all.filter(({ kind }) => kind === "class").map(({ table }) => table));
  return new Set(
    [...tables].filter((table) => {
      const classes = before.classesOf(table);
      if (classes.some(nameNow)) return false;
      return (
        [...classes, ...before.membersOf(table)].some(({ chosenBy }) => chosenBy === "user") ||
        classes.some(({ name }) => code.paths.get(name)?.some((path) => code.isUsersOwn(path)))
      );
    }),
  );
}

/** `pathsOf` gives the files of a class by its name today. Edits mean nothing to another target or style. */
export function rememberAbsent(
  versions: Versions,
  names: FollowedNames,
  pathsOf: (className: string) => readonly string[],
  keepsEdits: boolean,
): Remembered {
  const { code } = versions;
  const { before, nameNow, renamesIn, schemaRenames } = names;
  const tables = tablesToRemember(code, names);

  function asUserHadIt(object: NamedObject): AbsentObject | [] {
    const file = before.fileOf(object);
    if (tables.has(object.table)) return { ...object, file, isWithTable: true };
    const owners = object.kind === "class" || object.kind === "enum" ? [] : before.classesOf(object.table);
    const touched = owners.filter(({ name }) => code.paths.get(name)?.some((path) => code.isTouched(path)));
    const ownNames = touched
      .map(({ name }) => renamesIn(name))
      .flatMap(({ inClass, inMapping }) => inMapping.get(object.name) ?? inClass.get(object.name) ?? []);
    const name =
      object.kind === "class" ? userClassName(code.entity(object.name)) : (ownNames[0] ?? object.name);
    const edits = touched.map((owner) => {
      const className = nameNow(owner) ?? owner.name;
      const [base, user] = [versions.base, versions.user].map((read) =>
        entityIn(pathsOf(className).map(read), className),
      );
      return base && user ? editsOfMember(base, user, name) : {};
    });
    const edit = edits.find((one) => one.declaration ?? one.mapping);
    const chosenBy = name === object.name ? object.chosenBy : "user";
    return edit || chosenBy === "user" ? { ...object, name, chosenBy, file, ...edit } : [];
  }

  const objects = [
    ...names.absent.filter((object) => nameNow(object) === undefined),
    ...before.all.filter((object) => nameNow(object) === undefined).flatMap(asUserHadIt),
  ].map((object) => ({
    ...object,
    ...afterRenames(object, schemaRenames),
    table: schemaRenames.tables.get(object.table) ?? object.table,
    ...(!keepsEdits && { declaration: undefined, mapping: undefined }),
  }));
  const waiting = [...tables].flatMap((table) =>
    before
      .classesOf(table)
      .flatMap(({ name }) => code.paths.get(name) ?? [])
      .map((path) => [path, { table, foundAt: code.moved.get(path) ?? path }] as const),
  );
  return { objects, waiting: new Map(waiting) };
}

/** Gives each member that has come back the edits that it had. */
export async function restoreAbsent(
  versions: Versions,
  { absent, nameNow, built, schemaRenames }: FollowedNames,
  generatedCode: (className: string) => Promise<EntityCode>,
): Promise<void> {
  for (const object of absent.filter(({ declaration, mapping }) => declaration ?? mapping)) {
    const name = nameNow(object);
    if (name === undefined) continue;
    const table = schemaRenames.tables.get(object.table) ?? object.table;
    for (const entity of built.model.entities.filter(({ tableId }) => tableId === table)) {
      if (!restoreEdits(versions, object, await generatedCode(entity.name), name)) continue;
      versions.changes.push({
        kind: "added",
        subject: `${entity.name}.${name}`,
        detail: "with your earlier edits",
      });
    }
  }
}

import { ts } from "ts-morph";
import { classFinder } from "./class-finder.js";
import { namesOf, type CodeFile } from "./code-file.js";
import type { MemberRenames } from "./editor-renames.js";
import type { FolderCode } from "./folder-code.js";
import { isMemberEdited } from "./member-parts.js";
import { afterRenames, type NamedObject, type NamedObjects, type SchemaRenames } from "./named-objects.js";
import { descendants } from "./readers/nodes.js";

/** Code of the user's that a rename would carry along, and a drop would leave behind. */
export interface EditAtStake {
  readonly path: string;
  /** `Customer` or `Customer.email`. */
  readonly subject: string;
}

/** A file in which the user has written more of the uses that `find` gives than were generated. */
function fileWithUses(
  code: FolderCode,
  name: string,
  find: (file: CodeFile) => readonly ts.Node[],
  counts: (use: ts.Node, file: CodeFile) => boolean = () => true,
): string | undefined {
  return [...code.survey.edited, ...code.moved.keys(), ...code.ownPaths()]
    .filter((path) => code.textAt(code.moved.get(path) ?? path)?.includes(name))
    .map((path) => ({ base: code.recorded(path), user: code.userFile(path) }))
    .find(({ base, user }) => {
      const uses = user ? find(user) : [];
      return user && uses.length > (base ? find(base).length : 0) && uses.some((use) => counts(use, user));
    })?.user?.path;
}

function classAtStake(code: FolderCode, { name, chosenBy }: NamedObject): EditAtStake | undefined {
  const own = code.paths.get(name)?.find((path) => chosenBy === "user" || code.isUsersOwn(path));
  const uses = ({ file }: CodeFile): ts.Node[] =>
    descendants(file, ts.isIdentifier).filter(({ text }) => text === name);
  const path = own === undefined ? fileWithUses(code, name, uses) : (code.moved.get(own) ?? own);
  return path === undefined ? undefined : { path, subject: name };
}

/** Gives the first edit that depends on whether these renames took place. */
export function editsAtStake(
  code: FolderCode,
  before: NamedObjects,
  renamesIn: (className: string) => MemberRenames,
): (renames: SchemaRenames) => EditAtStake | undefined {
  const classesAt = classFinder(code);

  function memberAtStake({ name, chosenBy }: NamedObject, className: string): EditAtStake | undefined {
    const { base, user } = code.entity(className);
    const isTouched = code.paths.get(className)?.some((path) => code.isTouched(path));
    const { inClass, inMapping } = renamesIn(className);
    const ownName = inClass.get(name) ?? inMapping.get(name) ?? name;
    const declared = namesOf(user.declaration?.members);
    if (!namesOf(base.declaration?.members).has(name) || !(declared.has(name) || declared.has(ownName)))
      return undefined;
    const [generatedMentions = 0, mentions = 0] = [base, user].map(
      ({ mapping }) => mapping?.mentioned.filter(({ text }) => text === name).length,
    );
    const isEdited =
      chosenBy === "user" ||
      ownName !== name ||
      mentions > generatedMentions ||
      (isTouched && isMemberEdited(base, user, name));
    const accesses = ({ file }: CodeFile): ts.Node[] =>
      descendants(file, ts.isPropertyAccessExpression).flatMap((node) =>
        node.name.text === name ? node.name : [],
      );
    const isOfClass = (use: ts.Node, { path, file }: CodeFile): boolean =>
      path === user.classFile?.path ||
      classesAt(path, use.getStart(file)).includes(user.declaration?.name ?? className);
    const path = isEdited ? user.classFile?.path : fileWithUses(code, name, accesses, isOfClass);
    return path === undefined ? undefined : { path, subject: `${className}.${ownName}` };
  }

  return (renames) => {
    const tables = [...renames.tables.keys(), ...renames.columns.keys()];
    const affected = before.all
      .filter(({ group, key }) => tables.some((id) => group === id || key.includes(id)))
      .filter((object) => before.find(afterRenames(object, renames)) !== object);
    // A class comes before its members, to be the one that is named.
    for (const object of affected.toSorted(
      (a, b) => Number(b.kind === "class") - Number(a.kind === "class"),
    )) {
      const found =
        object.kind === "class"
          ? classAtStake(code, object)
          : before
              .classesOf(object.table)
              .map(({ name }) => memberAtStake(object, name))
              .find(Boolean);
      if (found) return found;
    }
    return undefined;
  };
}

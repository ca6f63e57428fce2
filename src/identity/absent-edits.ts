import { ts } from "ts-morph";
import { encodedLike, withoutEncoding } from "../sync/content-hash.js";
import { styleOf } from "../sync/merge/code-style.js";
import { addImports } from "../sync/merge/edit-imports.js";
import { splice } from "../sync/merge/splice.js";
import { spanOf, textOf } from "../sync/syntax/parse-source.js";
import type { Part } from "../sync/syntax/part.js";
import { readImports } from "../sync/syntax/read-imports.js";
import { readModule } from "../sync/syntax/read-module.js";
import type { AbsentObject, MemberEdit, MemberText } from "./absent-objects.js";
import { entityIn, type CodeFile, type EntityCode } from "./code-file.js";
import { addParts } from "./complete-code.js";
import { memberPart, sidesOf, type MemberPart, type Side } from "./member-parts.js";
import type { Versions } from "./versions.js";

// The edits of a member whose column or foreign key is gone wait in the manifest, and go back into the code with it.

const afterComma = ({ comma, bodyEnd }: Part): number => (comma === undefined ? bodyEnd : comma + 1);

const wordsOf = (text: string): Set<string> => new Set(text.match(/[\p{ID_Continue}$]+/gu));

function textOfMember({ file, name, part }: MemberPart): MemberText {
  const slice = (start: number, end: number): string => withoutEncoding(textOf(file, { start, end }));
  const { start, end } = spanOf(file, name);
  const quote = ts.isIdentifier(name) ? 0 : 1;
  return {
    beforeName: slice(part.start, start + quote),
    afterName: slice(end - quote, part.comma ?? part.bodyEnd),
    comments: slice(afterComma(part), part.end),
  };
}

function editOf(base: MemberPart | undefined, user: MemberPart | undefined): MemberEdit | undefined {
  if (!base || !user || base.part.outline === user.part.outline) return undefined;
  const used = wordsOf(textOf(user.file, user.part));
  const generated = new Set(readImports(base.file).map(({ local }) => local));
  const imports = readImports(user.file)
    .filter(({ local }) => used.has(local) && !generated.has(local))
    .map(({ declaration }) => withoutEncoding(textOf(user.file, spanOf(user.file, declaration))));
  return { base: textOfMember(base), user: textOfMember(user), imports: [...new Set(imports)].join("\n") };
}

export function editsOfMember(base: EntityCode, user: EntityCode, name: string): Pick<AbsentObject, Side> {
  const edits = sidesOf(base).map(
    (side) => [side, editOf(memberPart(base, side, name), memberPart(user, side, name))] as const,
  );
  return Object.fromEntries(edits.filter(([, edit]) => edit));
}

function withText({ file, name, part }: MemberPart, { beforeName, afterName, comments }: MemberText): string {
  // A line comment would swallow what follows it.
  const endsLine = /^[ \t]*\r?\n/.test(file.text.slice(part.end));
  return splice(file.text, [
    { start: part.start, end: part.comma ?? part.bodyEnd, text: beforeName + name.text + afterName },
    {
      start: afterComma(part),
      end: part.end,
      text: endsLine || !comments.includes("//") ? comments : `${comments}\n`,
    },
  ]);
}

/** The user may have removed them while nothing used them. */
function withImports(path: string, text: string, { imports, user }: MemberEdit): string {
  const [module, source] = [readModule(path, text), readModule(path, imports)];
  const used = wordsOf(user.beforeName + user.afterName);
  const present = new Set(module.imports.map(({ local }) => local));
  const missing = source.imports.filter(({ local }) => used.has(local) && !present.has(local));
  return missing.length === 0 || module.problem ? text : addImports(module, styleOf(module), source, missing);
}

/**
 * Puts a member back into the recorded and the user's version of its files, as each had it. The merge then brings
 * it up to date like any other. Tells whether there was anything to put back.
 */
export function restoreEdits(
  versions: Versions,
  absent: AbsentObject,
  generated: EntityCode,
  name: string,
): boolean {
  const className = generated.declaration?.name ?? "";
  const sides = sidesOf(generated).filter((side) => {
    const [edit, fresh] = [absent[side], memberPart(generated, side, name)];
    if (!edit || !fresh) return false;
    const { path } = fresh.file;
    const find = (file: CodeFile | undefined): MemberPart | undefined =>
      memberPart(entityIn([file], className), side, name);
    const [base, user] = [versions.base(path), versions.user(path)];
    if (!base || !user || find(base) || find(user)) return false;
    const [inBase, inUser] = [base, user].map((file) =>
      find(versions.code.read(path, addParts(fresh.file, file, [fresh.node], undefined, false).text)),
    );
    if (!inBase || !inUser) return false;
    const current = withImports(path, withText(inUser, edit.user), edit);
    versions.update(path, {
      base: withText(inBase, edit.base),
      current: encodedLike(user.mark + user.text, current),
    });
    return true;
  });
  return sides.length > 0;
}

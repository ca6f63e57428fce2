import { ts } from "ts-morph";
import type { Database } from "../catalog/catalog.js";
import type { Warning } from "../diagnostics/warning.js";
import type { Entity } from "../model/entity.js";
import { splice, type Edit } from "../sync/merge/splice.js";
import { spanOf, textOf } from "../sync/syntax/parse-source.js";
import { coverageOf } from "./check-code.js";
import { entityIn, namesOf, plainCode, type CodeFile, type EntityCode } from "./code-file.js";
import { areSynonyms, disagreements } from "./disagreements.js";
import { memberPart } from "./member-parts.js";
import { descendants } from "./readers/nodes.js";
import type { MappedMember } from "./readers/reader.js";
import type { Versions } from "./versions.js";

// Decorators that are written by hand leave out much that generated ones state, or say it in other words.
// The recorded and the user's version are brought closer here, so that the merge takes neither for a conflict.

interface Edits {
  readonly base?: Edit;
  readonly user?: Edit;
  /** A member of a base class, whose column has changed. */
  readonly inherited?: MappedMember | undefined;
}

function declaredType(file: CodeFile, { node }: MappedMember): string {
  return ts.isPropertyDeclaration(node) ? plainCode(file, node.type) : "";
}

interface Version {
  readonly file: CodeFile;
  readonly member: MappedMember;
}

function typeEdits(base: Version, user: Version, next: Version): Edits {
  const [old, own, wanted] = [base, user, next].map(({ member }) => member.facts?.typeName);
  if (!old || !wanted) return {};
  if (own) {
    if (old.text === wanted.text || !areSynonyms(own.text, old.text)) return {};
    const retyped = ({ file }: Version, node: ts.Node): Edit => {
      const { start, end } = spanOf(file, node);
      return { start: start + 1, end: end - 1, text: wanted.text };
    };
    // Where it is the generated option as it was, the merge changes it, and reports that.
    const isOption = descendants(user.member.node, ts.isPropertyAssignment).some(
      ({ initializer }) => initializer === own,
    );
    return isOption && own.text === old.text ? {} : { base: retyped(base, old), user: retyped(user, own) };
  }
  // The ORM works the type out from that of the property, which it cannot do from `string | null`. So it counts as new.
  const isRetyped = declaredType(base.file, base.member) !== declaredType(next.file, next.member);
  const isReflected = /^(Primary)?Column$/.test(user.member.form) && user.member.isPlain;
  return isRetyped && isReflected ? { base: { ...spanOf(base.file, old), text: "undefined" } } : {};
}

/** Prepares the merge of a decorated class with `next`, its newly generated code. Warns where a base class is now wrong. */
export function alignTerseMembers(
  versions: Versions,
  entity: Entity,
  next: EntityCode,
  database: Database,
): Warning[] {
  const nextFile = next.classFile;
  if (!nextFile || nextFile !== next.mappingFile) return [];
  const [baseFile, userFile] = [versions.base(nextFile.path), versions.user(nextFile.path)];
  if (!baseFile || !userFile || baseFile.text === nextFile.text) return [];
  const [base, user] = [entityIn([baseFile], entity.name), entityIn([userFile], entity.name)];
  const { members, maps } = coverageOf(versions.code, entity, user, next);
  const declared = namesOf(user.declaration?.members);

  const edits = (next.mapping?.members ?? []).map((member): Edits => {
    const name = member.name.text;
    const [old, own] = [base, user].map(({ mapping }) =>
      mapping?.members.find((one) => one.name.text === name),
    );
    if (old && own)
      return typeEdits(
        { file: baseFile, member: old },
        { file: userFile, member: own },
        { file: nextFile, member },
      );
    // A base class or a relation maps its column, so its changes are none of this class's business.
    const property = entity.properties.find((one) => one.name === name);
    if (!old || declared.has(name) || !(property ? maps(property) : namesOf(members).has(name))) return {};
    const [from, to] = [base, next].map((version) => memberPart(version, "declaration", name)?.part);
    if (!from || !to || from.outline === to.outline) return {};
    const inherited = members.find((one) => one.name.text === name);
    return { base: { start: from.start, end: from.end, text: textOf(nextFile, to) }, inherited };
  });
  const [inBase, inUser] = [edits.flatMap((one) => one.base ?? []), edits.flatMap((one) => one.user ?? [])];
  if (inBase.length > 0) versions.update(nextFile.path, { base: splice(baseFile.text, inBase) });
  if (inUser.length > 0)
    versions.update(nextFile.path, { current: userFile.mark + splice(userFile.text, inUser) });
  const inherited = edits.flatMap((one) => one.inherited ?? []);
  const names = new Map(inherited.map((member) => [member, member.name.text]));
  return disagreements({ entity, code: user, members: inherited }, names, database);
}

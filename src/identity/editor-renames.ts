import { ts } from "ts-morph";
import { groupBy } from "../collections/maps.js";
import {
  loosely,
  mappedColumn,
  namesOf,
  plainCode,
  unformatted,
  type CodeFile,
  type EntityCode,
} from "./code-file.js";
import type { TrackedEntity } from "./folder-code.js";
import type { MappedMember, NameNode } from "./readers/reader.js";

/** The user's names for members, by the generated ones. The class and its mapping may be renamed apart. */
export interface MemberRenames {
  readonly inClass: ReadonlyMap<string, string>;
  readonly inMapping: ReadonlyMap<string, string>;
}

interface Named {
  readonly name: NameNode;
  readonly node: ts.Node;
}

/** Those of `members` that `others` lacks, by the last member before them that both have. */
function bySlot<Member extends Named>(
  members: readonly Member[],
  isShared: (name: string) => boolean,
): Map<string, Member[]> {
  let slot = "";
  const placed = members.flatMap((member) => {
    if (isShared(member.name.text)) slot = member.name.text;
    return isShared(member.name.text) ? [] : { slot, member };
  });
  return new Map(
    [...groupBy(placed, (one) => one.slot)].map(([key, all]) => [key, all.map((one) => one.member)]),
  );
}

/** Pairs each member that is gone with a new one that stands in its place and is like it. */
function pairByPlace<Member extends Named>(
  base: readonly Member[],
  user: readonly Member[],
  pairs: Map<string, string>,
  isAlike: (gone: Member, added: Member) => boolean,
): void {
  const [inBase, inUser] = [namesOf(base), namesOf(user)];
  const isShared = (name: string): boolean => inBase.has(name) && inUser.has(name);
  const added = bySlot(user, isShared);
  for (const [slot, gone] of bySlot(base, isShared)) {
    for (const member of gone.filter(({ name }) => !pairs.has(name.text))) {
      const taken = new Set(pairs.values());
      const twin = added.get(slot)?.find((other) => !taken.has(other.name.text) && isAlike(member, other));
      if (twin) pairs.set(member.name.text, twin.name.text);
    }
  }
}

const textsOf = (nodes: readonly NameNode[]): string => nodes.map(({ text }) => text).join();

/** Whether what two members say of their column or foreign key shows them to map the same. */
function mapsSame(base: MappedMember, user: MappedMember, classNames: ReadonlyMap<string, string>): boolean {
  if (base.kind !== user.kind) return false;
  if (base.kind === "column")
    return loosely((base.columns[0] ?? base.name).text) === loosely((user.columns[0] ?? user.name).text);
  const agree = (one: string | undefined, other: string | undefined): boolean =>
    !one || !other || one === other;
  return (
    base.target !== undefined &&
    (base.target === user.target || classNames.get(base.target) === user.target) &&
    agree(textsOf(base.columns), textsOf(user.columns)) &&
    agree(base.linkTable?.text, user.linkTable?.text)
  );
}

/** The code of a member without its name, and with the user's names for classes. */
function bodyOf(
  file: CodeFile | undefined,
  { name, node }: Named,
  classNames: ReadonlyMap<string, string>,
): string {
  if (!file) return "";
  const text = file.text.slice(node.getStart(file.file), name.pos) + file.text.slice(name.end, node.end);
  return unformatted(text.replace(/[\p{ID_Continue}$]+/gu, (word) => classNames.get(word) ?? word));
}

function typeOf({ classFile, declaration }: EntityCode, name: string): string | undefined {
  const node = declaration?.members.find((member) => member.name.text === name)?.node;
  return classFile && node && ts.isPropertyDeclaration(node) ? plainCode(classFile, node.type) : undefined;
}

/** The user may have reordered the mapping and not the class. */
function inClassOrder({ declaration, mapping }: EntityCode): MappedMember[] {
  return (declaration?.members ?? []).flatMap(
    ({ name }) => mapping?.members.find((member) => member.name.text === name.text) ?? [],
  );
}

function renamesInMapping(
  { base, user }: TrackedEntity,
  columns: readonly string[],
  classNames: ReadonlyMap<string, string>,
): Map<string, string> {
  const pairs = new Map<string, string>();
  if (!base.mapping || !user.mapping) return pairs;
  const [before, after] = [base.mapping.members, user.mapping.members];
  // A column that the user's code states outright counts for more than a name that has stayed.
  const isStill = (one: MappedMember, other: MappedMember): boolean =>
    one.name.text === other.name.text &&
    (one.kind !== "column" || other.kind !== "column" || mapsSame(one, other, classNames));
  const gone = before.filter((one) => !after.some((other) => isStill(one, other)));
  const added = after.filter((other) => !before.some((one) => isStill(one, other)));
  for (const member of gone) {
    const taken = new Set(pairs.values());
    const twins = added.filter((other) => !taken.has(other.name.text) && mapsSame(member, other, classNames));
    const twin = twins.find(({ inverse }) => inverse?.text === member.inverse?.text) ?? twins[0];
    if (twin) pairs.set(member.name.text, twin.name.text);
  }
  // An editor renames a property and leaves its options, so that it now names a column which is not there.
  const isAlike = (one: MappedMember, other: MappedMember): boolean => {
    if (one.kind !== "column" || other.kind !== "column") return false;
    const isMapped = mappedColumn(other, columns) !== undefined;
    if (isMapped ? mappedColumn(one, columns) !== undefined : other.columns.length > 0) return false;
    if (bodyOf(base.mappingFile, one, classNames) === bodyOf(user.mappingFile, other, classNames))
      return true;
    const type = typeOf(base, one.name.text);
    return (
      one.facts?.typeName?.text === other.facts?.typeName?.text &&
      type !== undefined &&
      type === typeOf(user, other.name.text)
    );
  };
  pairByPlace(before, after, pairs, isAlike);
  pairByPlace(inClassOrder(base), inClassOrder(user), pairs, isAlike);
  return pairs;
}

/**
 * What the user has renamed in an entity. `columns` are those of its table today, and `classNames` has the
 * user's names for classes.
 */
export function memberRenames(
  entity: TrackedEntity,
  columns: readonly string[],
  classNames: ReadonlyMap<string, string>,
): MemberRenames {
  const { base, user } = entity;
  const inMapping = renamesInMapping(entity, columns, classNames);
  if (base.classFile === base.mappingFile) return { inClass: inMapping, inMapping };

  const declared = namesOf(user.declaration?.members);
  const inClass = new Map([...inMapping].filter(([, name]) => declared.has(name)));
  // A property that is mapped under its old name, and has left the class, can only have been renamed.
  const mapped = namesOf(user.mapping?.members);
  pairByPlace(base.declaration?.members ?? [], user.declaration?.members ?? [], inClass, (one, other) => {
    const isOpen = mapped.has(one.name.text) && !mapped.has(other.name.text);
    return isOpen && bodyOf(base.classFile, one, classNames) === bodyOf(user.classFile, other, classNames);
  });
  return { inClass, inMapping };
}

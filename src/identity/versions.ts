import { ts } from "ts-morph";
import type { Entity } from "../model/entity.js";
import type { Claim, Lineage } from "../sync/generated-file.js";
import { editsOf } from "../sync/merge/merge-file.js";
import type { Change, Conflict } from "../sync/sync-plan.js";
import { readModule } from "../sync/syntax/read-module.js";
import { coverageOf } from "./check-code.js";
import { declaredName, entityIn, namesOf, type CodeFile, type EntityCode } from "./code-file.js";
import { addParts, missingMembers } from "./complete-code.js";
import type { FolderCode } from "./folder-code.js";
import type { FollowedNames } from "./follow-names.js";
import { decoratorsOf, descendants } from "./readers/nodes.js";

/** The recorded and the user's version of each file, under today's names and by the path that it is to have. */
export class Versions {
  readonly changes: Change[] = [];
  readonly conflicts: Conflict[] = [];

  constructor(
    readonly code: FolderCode,
    readonly lineages: Map<string, Lineage>,
  ) {}

  update(path: string, lineage: Lineage): void {
    this.lineages.set(path, { ...this.lineages.get(path), ...lineage });
  }

  isTouched(path: string): boolean {
    return this.code.isTouched(this.lineages.get(path)?.recordedAs ?? path);
  }

  readonly base = (path: string): CodeFile | undefined => {
    const { base, recordedAs = path } = this.lineages.get(path) ?? {};
    return base === undefined && recordedAs === path
      ? this.code.recorded(path)
      : this.code.read(path, base ?? this.code.recordedText(recordedAs));
  };

  readonly user = (path: string): CodeFile | undefined => {
    const { current, foundAt = path } = this.lineages.get(path) ?? {};
    return current === undefined && foundAt === path
      ? this.code.onDisk(path)
      : this.code.read(path, current ?? this.code.textAt(foundAt));
  };

  add(
    base: CodeFile | undefined,
    parts: readonly ts.Node[],
    entity: Entity | undefined,
    areOptional = false,
  ): void {
    const user = base && parts.length > 0 ? this.user(base.path) : undefined;
    if (!base || !user) return;
    const { text, changes, conflicts } = addParts(base, user, parts, entity, areOptional);
    this.changes.push(
      ...changes.filter(({ subject }) => !this.changes.some((known) => known.subject === subject)),
    );
    this.conflicts.push(...conflicts);
    if (conflicts.length === 0) this.update(base.path, { current: text });
  }
}

/** Adds the members that the user's class lacks: all of them, or only those `needed` by newly generated code. */
export function completeEntity(
  versions: Versions,
  names: FollowedNames,
  entity: Entity,
  paths: readonly string[],
  needed: ReadonlySet<string> | "all",
  isOwn: boolean,
): void {
  const [base, user] = [versions.base, versions.user].map((read) =>
    entityIn(paths.map(read), entity.name),
  ) as [EntityCode, EntityCode];
  if (!user.mapping || !user.declaration) return;
  const { members, isKnown, maps } = coverageOf(versions.code, entity, user, base);
  function isWanted(name: string): boolean {
    if (namesOf(members).has(name)) return false;
    if (needed !== "all") return needed.has(name);
    const property = entity.properties.find((one) => one.name === name);
    if (property) return isKnown && !maps(property);
    const navigation = entity.navigations.find((one) => one.name === name);
    if (navigation?.kind !== "many-to-many" || !navigation.owner) return true;
    // The user's other side of a many-to-many owns it already.
    const far = names.ownClasses.find((own) => own.entity.name === navigation.target);
    return !namesOf(far?.members).has(navigation.inverse ?? "");
  }
  for (const file of new Set([base.classFile, base.mappingFile]))
    if (file) versions.add(file, missingMembers(file, base, user, isWanted), entity, isOwn);
}

/** Marks the members that the user wrote for columns and foreign keys which are new, so that the merge leaves them to the user. */
export function claimMembers(
  versions: Versions,
  user: EntityCode,
  generated: EntityCode,
  own: ReadonlySet<string>,
): void {
  const claims = new Map([user.classFile, user.mappingFile].map((file) => [file, new Map<number, Claim>()]));
  for (const { name, node } of user.declaration?.members ?? [])
    if (own.has(name.text)) claims.get(user.classFile)?.set(node.end, "keep");
  for (const { name, node, kind, form, isPlain } of user.mapping?.members ?? []) {
    const twin = generated.mapping?.members.find((member) => member.name.text === name.text);
    if (own.has(name.text))
      claims
        .get(user.mappingFile)
        ?.set(node.end, kind === "column" && isPlain && form === twin?.form ? "complete" : "keep");
  }
  for (const [file, inFile] of claims) if (file) versions.update(file.path, { claims: inFile });
}

/** The statement that holds a mapping must have the name by which the other generated files import it. */
export function misnamed(user: EntityCode, generated: EntityCode): Conflict[] {
  const [own, wanted] = [user, generated].map(({ mappingFile, mapping }) => {
    const statement = mappingFile?.file.statements.find(
      ({ pos, end }) => mapping && pos <= mapping.node.pos && mapping.node.end <= end,
    );
    return statement && declaredName(statement);
  });
  if (wanted === undefined || own === wanted || !user.mappingFile) return [];
  const reason = `The generated code imports the mapping of your ${user.declaration?.name} as ${wanted}. Export it under that name, in the form of the generated mappings.`;
  return [{ path: user.mappingFile.path, reason }];
}

/** The edits in a file that mean something only to the ORM and style that the folder is leaving. */
export function strandedEdits(
  { base: readBase, user: readUser, code }: Versions,
  path: string,
  entity: string,
  conversion: string,
): Conflict[] {
  const [base, user] = [readBase(path), readUser(path)];
  if (!base || !user) return [];
  const module = readModule(path, user.text);
  const ofOrm = new Set(
    module.imports
      .filter((one) => one.module.startsWith(code.reader.packagePrefix))
      .map(({ local }) => local),
  );
  const isOfOrm = (node: ts.Node): boolean =>
    ts.isDecorator(node) ? ofOrm.has(descendants(node, ts.isIdentifier)[0]?.text ?? "") : false;
  return editsOf({ path, entity }, readModule(path, base.text), module)
    .filter(({ parts }) => {
      const node = parts.at(-1)?.node;
      if (base.classes.length === 0) return true;
      return (
        parts.some((part) => part.node && isOfOrm(part.node)) ||
        (node !== undefined &&
          !ts.isClassDeclaration(node) &&
          decoratorsOf(node, []).some(({ name }) => ofOrm.has(name)))
      );
    })
    .map(({ subject, code: yours }) => ({
      path,
      reason: `The change of ${conversion} cannot carry over your edit to ${subject}. Run with --force, and make it again in the new code.`,
      yours,
    }));
}

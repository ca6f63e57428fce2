import type { ts } from "ts-morph";
import type { Part } from "../sync/syntax/part.js";
import { readModule } from "../sync/syntax/read-module.js";
import type { CodeFile, EntityCode } from "./code-file.js";
import type { NameNode } from "./readers/reader.js";

/** A member in one of its entity's files, with its comments and decorators. */
export interface MemberPart {
  readonly file: CodeFile;
  readonly name: NameNode;
  readonly node: ts.Node;
  readonly part: Part;
}

export type Side = "declaration" | "mapping";

/** In the decorators style a declaration is its own mapping. */
export const sidesOf = ({ classFile, mappingFile }: EntityCode): Side[] =>
  classFile === mappingFile ? ["declaration"] : ["declaration", "mapping"];

export const fileOf = (code: EntityCode, side: Side): CodeFile | undefined =>
  side === "declaration" ? code.classFile : code.mappingFile;

function partFor(node: ts.Node, parts: readonly Part[]): Part | undefined {
  const around = parts.find((part) => part.node && part.node.pos <= node.pos && node.end <= part.node.end);
  if (!around || (around.node?.kind === node.kind && around.node.pos === node.pos)) return around;
  return partFor(
    node,
    around.lists.flatMap(({ items }) => items),
  );
}

export function memberPart(code: EntityCode, side: Side, name: string): MemberPart | undefined {
  const file = fileOf(code, side);
  const members: readonly Pick<MemberPart, "name" | "node">[] = code[side]?.members ?? [];
  const member = members.find((one) => one.name.text === name);
  const part = file && member && partFor(member.node, readModule(file.path, file.text).statements.items);
  return part && { file, name: member.name, node: member.node, part };
}

/** Whether the user has the member, and has done more to it than a formatter does. */
export function isMemberEdited(base: EntityCode, user: EntityCode, name: string): boolean {
  return sidesOf(base).some((side) => {
    const own = memberPart(user, side, name);
    return own !== undefined && own.part.outline !== memberPart(base, side, name)?.part.outline;
  });
}

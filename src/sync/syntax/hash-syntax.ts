import { ts } from "ts-morph";
import { textOf, type ParsedSource, type Span } from "./parse-source.js";

// Each member of `ts` is a getter, which is slow to call for every node.
const {
  SyntaxKind,
  forEachChild,
  isIntersectionTypeNode,
  isObjectLiteralExpression,
  isParenthesizedExpression,
  isParenthesizedTypeNode,
  isSpreadAssignment,
  isUnionTypeNode,
} = ts;

const digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const seed = 0x811c9dc5;
const endOfNode = 1;

function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) ^ (mixed >>> 13);
}

function mixText(hash: number, text: string): number {
  let mixed = mix(hash, text.length);
  for (let index = 0; index < text.length; index++) mixed = mix(mixed, text.charCodeAt(index));
  return mixed;
}

function spell(hash: number): string {
  let text = "";
  for (let shift = 2; shift < 32; shift += 6) text += digits.charAt((hash >>> shift) & 63);
  return text;
}

/** What a node means that none of its children shows. */
function mixTraits(hash: number, node: ts.Node): number {
  switch (node.kind) {
    case SyntaxKind.PrefixUnaryExpression:
    case SyntaxKind.PostfixUnaryExpression:
    case SyntaxKind.TypeOperator:
      return mix(hash, (node as ts.TypeOperatorNode).operator);
    case SyntaxKind.HeritageClause:
      return mix(hash, (node as ts.HeritageClause).token);
    case SyntaxKind.VariableDeclarationList:
      return mix(hash, node.flags & ts.NodeFlags.BlockScoped);
    case SyntaxKind.ExportDeclaration:
    case SyntaxKind.ExportSpecifier:
      return mix(hash, Number((node as ts.ExportSpecifier).isTypeOnly));
    case SyntaxKind.ExportAssignment:
      return mix(hash, Number((node as ts.ExportAssignment).isExportEquals ?? false));
    case SyntaxKind.ImportType:
      return mix(hash, Number((node as ts.ImportTypeNode).isTypeOf));
    case SyntaxKind.ForStatement: {
      const { initializer, condition } = node as ts.ForStatement;
      return mix(hash, (initializer ? 1 : 0) + (condition ? 2 : 0));
    }
    default:
      return hash;
  }
}

/** The node inside what a formatter adds and removes: parentheses, and a `|` before a lone type. */
function bare(node: ts.Node): ts.Node {
  if (isParenthesizedExpression(node)) return bare(node.expression);
  if (isParenthesizedTypeNode(node)) return bare(node.type);
  const types = isUnionTypeNode(node) || isIntersectionTypeNode(node) ? node.types : undefined;
  return types?.length === 1 && types[0] ? bare(types[0]) : node;
}

function spellingOf(node: ts.Node): string | undefined {
  const { text } = node as Partial<ts.LiteralLikeNode>;
  if (text === undefined || node.kind !== SyntaxKind.RegularExpressionLiteral) return text;
  return text.replace(/[a-z]*$/, (flags) => [...flags].sort().join(""));
}

function mixNode(start: number, outer: ts.Node, isLeftOut: (node: ts.Node) => boolean): number {
  const node = bare(outer);
  if (node.kind === SyntaxKind.EmptyStatement || node.kind === SyntaxKind.SemicolonClassElement) {
    return start;
  }
  let hash = mixTraits(mix(start, node.kind), node);
  const spelling = spellingOf(node);
  if (spelling !== undefined) return mixText(hash, spelling);
  if (isObjectLiteralExpression(node) && !node.properties.some(isSpreadAssignment)) {
    const entries = node.properties.flatMap((entry) =>
      isLeftOut(entry) ? [] : mixNode(seed, entry, isLeftOut),
    );
    return mix(entries.sort((a, b) => a - b).reduce(mix, hash), endOfNode);
  }
  const { name } = node as ts.NamedDeclaration;
  forEachChild(node, (child) => {
    if (isLeftOut(child)) return;
    // A key is the same with quotes and without.
    const key = child === name ? spellingOf(child) : undefined;
    hash = key === undefined ? mixNode(hash, child, isLeftOut) : mixText(hash, key);
  });
  return mix(hash, endOfNode);
}

/** A comment's words, however they are indented and starred. */
function mixComments(start: number, source: ParsedSource, comments: readonly Span[]): number {
  let hash = start;
  for (const comment of comments) {
    const words = textOf(source, comment).replace(/\n[ \t]*\*(?!\/)/g, " ");
    hash = mixText(hash, words.trim().replace(/\s+/g, " "));
  }
  return hash;
}

export const hashText = (text: string): string => spell(mixText(seed, text));

export function hashComments(source: ParsedSource, comments: readonly Span[]): string {
  return comments.length === 0 ? "" : spell(mixComments(seed, source, comments));
}

/** Five characters for the meaning of a node and the words of its comments, whatever their formatting and order of keys. */
export function hashSyntax(
  source: ParsedSource,
  node: ts.Node,
  comments: readonly Span[],
  isLeftOut: (node: ts.Node) => boolean,
): string {
  return spell(mixComments(mixNode(seed, node, isLeftOut), source, comments));
}

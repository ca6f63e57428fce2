import { ts } from "ts-morph";
import { hashComments, hashSyntax } from "./hash-syntax.js";
import { identify } from "./identify.js";
import { listsOf, type NodeList } from "./lists-of.js";
import { commentsIn, type ParsedSource, type Span } from "./parse-source.js";
import { escapeKey, hasCommas, printBody, printPart, type Part, type PartList, type Role } from "./part.js";

// Each member of `ts` is a getter, which is slow to call for every node.
const { isDecorator, isEmptyStatement, isImportDeclaration, isSemicolonClassElement } = ts;

/** Where a node lies among its siblings, and the comments and comma that go with it. */
interface Placement {
  readonly start: number;
  readonly leading: readonly Span[];
  readonly comma: number | undefined;
  readonly trailing: readonly Span[];
}

const none: readonly never[] = [];

function commentPart(source: ParsedSource, comment: Span): Part {
  const { start, end } = comment;
  const key = source.text.startsWith("/**", start) ? "/**" : "//";
  const shell = hashComments(source, [comment]);
  const outline = printPart({ key, label: "", prefix: none, trailer: "", body: shell });
  return {
    key,
    label: "",
    prefix: none,
    trailer: "",
    shell,
    lists: none,
    body: shell,
    outline,
    role: "comment",
    node: undefined,
    name: "comment",
    start,
    bodyStart: start,
    bodyEnd: end,
    comma: undefined,
    end,
  };
}

/** The first position from `start` that is neither white space nor a comment. */
function skipTrivia({ text }: ParsedSource, start: number): number {
  const trivia = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
  trivia.lastIndex = start;
  trivia.test(text);
  return trivia.lastIndex;
}

/** The comments and decorators before a node, and where the rest of it starts. */
function readPrefix(
  source: ParsedSource,
  node: ts.Node,
  { start, leading }: Placement,
): [readonly Part[], number] {
  const { modifiers } = node as ts.PropertyDeclaration;
  if (leading.length === 0 && !modifiers) return [none, start];
  const prefix = leading.map((comment) => commentPart(source, comment));
  let position = start;
  for (const modifier of modifiers ?? none) {
    if (!isDecorator(modifier)) break;
    const placement = { start: position, leading: none, comma: undefined, trailing: none };
    prefix.push(readPart(source, modifier, "decorator", none, placement));
    position = skipTrivia(source, modifier.end);
    for (const comment of commentsIn(source, modifier.end, position))
      prefix.push(commentPart(source, comment));
  }
  return [prefix, position];
}

function readShell(
  source: ParsedSource,
  node: ts.Node,
  bodyStart: number,
  lists: readonly PartList[],
): string {
  const isInList = (end: number): boolean => lists.some((list) => end > list.start && end <= list.end);
  const comments = commentsIn(source, bodyStart, node.end).filter(({ end }) => !isInList(end));
  return hashSyntax(source, node, comments, ({ end }) => end <= bodyStart || isInList(end));
}

function readPart(
  source: ParsedSource,
  node: ts.Node,
  role: Role,
  siblings: readonly ts.Node[],
  at: Placement,
): Part {
  const [prefix, bodyStart] = readPrefix(source, node, at);
  const lists = listsOf(node).map((list) => readList(source, list));
  const identity = identify(node, role, siblings);
  const key = escapeKey(identity.key);
  const label = identity.label === undefined ? "" : escapeKey(identity.label);
  const trailer = hashComments(source, at.trailing);
  const shell = role === "import" ? "" : readShell(source, node, bodyStart, lists);
  const body = printBody(shell, lists);
  // Imports are recorded name by name instead, so that sorting them is no edit.
  const outline = role === "import" ? "" : printPart({ key, label, prefix, trailer, body });
  const name = identity.name ?? identity.label ?? identity.key;
  const start = prefix[0]?.start ?? bodyStart;
  const { comma } = at;
  const end = Math.max(node.end, (comma ?? 0) + 1, at.trailing.at(-1)?.end ?? 0);
  const bodyEnd = node.end;
  return {
    key,
    label,
    prefix,
    trailer,
    shell,
    lists,
    body,
    outline,
    role,
    node,
    name,
    start,
    bodyStart,
    bodyEnd,
    comma,
    end,
  };
}

/** The comments up to the comma, and those after it that end the line or the list. */
function trailingComments(
  source: ParsedSource,
  node: ts.Node,
  comma: number | undefined,
  limit: number,
): readonly Span[] {
  if (source.comments.length === 0) return none;
  const position = comma === undefined ? node.end : comma + 1;
  // A formatter that breaks `{ a: 1 /* why */ }` into lines puts a comma after the comment.
  const isLast = skipTrivia(source, position) >= limit && !source.text.slice(position, limit).includes("\n");
  if (isLast) return commentsIn(source, node.end, limit);
  const restOfLine = /(?:[ \t]*\/\*(?:(?!\*\/)[^])*\*\/)*[ \t]*(?:\/\/.*)?(?=[\r\n]|$)/y;
  restOfLine.lastIndex = position;
  const end = restOfLine.test(source.text) ? restOfLine.lastIndex : position;
  return commentsIn(source, node.end, Math.min(end, limit));
}

/** How many of the comments before a node stand alone: those above a blank line. */
function countStandalone({ text }: ParsedSource, comments: readonly Span[], nodeStart: number): number {
  const isAboveBlankLine = ({ end }: Span, index: number): boolean =>
    /\n\s*\n/.test(text.slice(end, comments[index + 1]?.start ?? nodeStart));
  return comments.findLastIndex(isAboveBlankLine) + 1;
}

export function readList(source: ParsedSource, { kind, nodes, start, end }: NodeList): PartList {
  const items: Part[] = [];
  let position = start;
  for (const node of nodes) {
    if (isEmptyStatement(node) || isSemicolonClassElement(node)) continue;
    const role = isImportDeclaration(node) ? "import" : kind;
    const nodeStart = node.getStart(source.file);
    const comments = commentsIn(source, position, nodeStart);
    const standalone = role === "import" ? comments.length : countStandalone(source, comments, nodeStart);
    for (const comment of comments.slice(0, standalone)) items.push(commentPart(source, comment));
    const next = source.text[node.end] === "," || !hasCommas(kind) ? node.end : skipTrivia(source, node.end);
    const comma = hasCommas(kind) && next < end && source.text[next] === "," ? next : undefined;
    const trailing = trailingComments(source, node, comma, end);
    const placement = { start: nodeStart, leading: comments.slice(standalone), comma, trailing };
    const part = readPart(source, node, role, nodes, placement);
    items.push(part);
    position = part.end;
  }
  for (const comment of commentsIn(source, position, end)) items.push(commentPart(source, comment));
  return { kind, start, end, items };
}

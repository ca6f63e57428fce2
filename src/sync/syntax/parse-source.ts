import { ts } from "ts-morph";

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface SyntaxProblem {
  readonly line: number;
  readonly message: string;
  /** The text of the line. */
  readonly code: string;
}

export interface ParsedSource {
  readonly text: string;
  readonly file: ts.SourceFile;
  /** In order of position. */
  readonly comments: readonly Span[];
  readonly problem: SyntaxProblem | undefined;
}

/** Strings, templates and regular expressions, inside which `//` starts no comment. */
function literalsOf(file: ts.SourceFile): Span[] {
  const spans: Span[] = [];
  function visit(node: ts.Node): void {
    const isText = node.kind >= ts.SyntaxKind.StringLiteral && node.kind <= ts.SyntaxKind.TemplateTail;
    if (isText) spans.push({ start: node.getStart(file), end: node.end });
    else ts.forEachChild(node, visit);
  }
  visit(file);
  return spans;
}

function commentsOf(text: string, file: ts.SourceFile): Span[] {
  if (!text.includes("//") && !text.includes("/*")) return [];
  const literals = literalsOf(file);
  const pattern = /\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
  const comments: Span[] = [];
  let next = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    while ((literals[next]?.end ?? Infinity) <= match.index) next++;
    const literal = literals[next];
    if (literal && literal.start <= match.index) pattern.lastIndex = literal.end;
    else comments.push({ start: match.index, end: pattern.lastIndex });
  }
  return comments;
}

function problemOf(file: ts.SourceFile): SyntaxProblem | undefined {
  // The public way to these needs a whole program, which costs more than the parse.
  const [first] = (file as unknown as { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
  if (!first) return undefined;
  const { line } = file.getLineAndCharacterOfPosition(first.start);
  const starts = file.getLineStarts();
  return {
    line: line + 1,
    message: ts.flattenDiagnosticMessageText(first.messageText, " "),
    code: file.text.slice(starts[line], starts[line + 1]).trim(),
  };
}

export function parseSource(path: string, text: string): ParsedSource {
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };
  const kind = path.endsWith(".tsx") ? ts.ScriptKind.TSX : ts.ScriptKind.TS;
  const file = ts.createSourceFile(path, text, options, false, kind);
  return { text, file, comments: commentsOf(text, file), problem: problemOf(file) };
}

const none: readonly Span[] = [];

export function commentsIn({ comments }: ParsedSource, start: number, end: number): readonly Span[] {
  let low = 0;
  for (let high = comments.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((comments[middle]?.start ?? 0) < start) low = middle + 1;
    else high = middle;
  }
  let stop = low;
  while ((comments[stop]?.end ?? Infinity) <= end) stop++;
  return stop === low ? none : comments.slice(low, stop);
}

export const textOf = ({ text }: ParsedSource, { start, end }: Span): string => text.slice(start, end);

export const spanOf = ({ file }: ParsedSource, node: ts.Node): Span => ({
  start: node.getStart(file),
  end: node.end,
});

export const lineOf = ({ file }: ParsedSource, position: number): number =>
  file.getLineAndCharacterOfPosition(position).line + 1;

import { ts } from "ts-morph";
import { usesCrlf } from "../content-hash.js";
import { parseSource, spanOf, textOf, type ParsedSource, type Span } from "../syntax/parse-source.js";
import { splice, type Edit } from "./splice.js";

/** A file's habits. One that it shows no example of is undefined. */
export interface CodeStyle {
  readonly lineEnd: string;
  readonly indent: string | undefined;
  readonly quote: string | undefined;
  readonly semicolons: boolean;
  /** Whether a relative import ends in `.js`. */
  readonly importExtensions: boolean;
}

interface Examples {
  readonly strings: Span[];
  readonly templates: Span[];
  /** The ends of the statements and properties whose semicolon is a matter of taste. */
  readonly ends: number[];
}

const takesSemicolon = new Set([
  ts.SyntaxKind.ImportDeclaration,
  ts.SyntaxKind.ExportDeclaration,
  ts.SyntaxKind.ExportAssignment,
  ts.SyntaxKind.VariableStatement,
  ts.SyntaxKind.ExpressionStatement,
  ts.SyntaxKind.ReturnStatement,
  ts.SyntaxKind.ThrowStatement,
  ts.SyntaxKind.TypeAliasDeclaration,
  ts.SyntaxKind.PropertyDeclaration,
]);

function examplesIn(source: ParsedSource): Examples {
  const examples: Examples = { strings: [], templates: [], ends: [] };
  function visit(node: ts.Node): void {
    if (ts.isStringLiteral(node)) examples.strings.push(spanOf(source, node));
    if (ts.isTemplateLiteral(node)) examples.templates.push(spanOf(source, node));
    if (takesSemicolon.has(node.kind)) examples.ends.push(node.end);
    ts.forEachChild(node, visit);
  }
  visit(source.file);
  return examples;
}

function commonest(values: readonly string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0];
}

/** The usual step by which a line is deeper than the one before. */
function indentOf(text: string): string | undefined {
  const indents = text.match(/^[ \t]*(?=[^\s*])/gm) ?? [];
  const steps = indents.flatMap((indent, index) => {
    const above = indents[index - 1] ?? "";
    return indent.length > above.length && indent.startsWith(above) ? indent.slice(above.length) : [];
  });
  return commonest(steps);
}

function relativeImports({ file }: ParsedSource): ts.StringLiteral[] {
  return file.statements
    .flatMap((node) =>
      ts.isImportDeclaration(node) || ts.isExportDeclaration(node) ? (node.moduleSpecifier ?? []) : [],
    )
    .filter(ts.isStringLiteral)
    .filter(({ text }) => text.startsWith("."));
}

export function styleOf(source: ParsedSource): CodeStyle {
  const { text } = source;
  const { strings, ends } = examplesIn(source);
  const imports = relativeImports(source);
  return {
    lineEnd: usesCrlf(text) ? "\r\n" : "\n",
    indent: indentOf(text),
    quote: commonest(strings.map(({ start }) => text.charAt(start))),
    semicolons: ends.filter((end) => text[end - 1] === ";").length * 2 >= ends.length,
    importExtensions: imports.length === 0 || imports.some(({ text }) => text.endsWith(".js")),
  };
}

function requote(source: ParsedSource, string: Span, quote: string | undefined): Edit[] {
  const literal = textOf(source, string);
  if (quote === undefined || literal.includes(quote)) return [];
  const inside = literal.slice(1, -1).replace(/\\([^])/g, (escape, character: string) => {
    return character === literal[0] ? character : escape;
  });
  return [{ ...string, text: quote + inside + quote }];
}

/** Code that would continue the line above, were there no semicolon between them. */
export const continuesLine = /^(?:\s|\/\/.*\r?\n|\/\*(?:(?!\*\/)[^])*\*\/)*(?:[[(*`+-]|in\b|instanceof\b)/;

/** A property with only one of these names would become a modifier of the next. */
const bareModifier = /\b(?:get|set|static);$/;

function dropSemicolon({ text }: ParsedSource, end: number): Edit[] {
  const isSafe =
    /^;[ \t]*(?:\/\/|\r?\n|$)/.test(text.slice(end - 1, end + 80)) &&
    !continuesLine.test(text.slice(end)) &&
    !bareModifier.test(text.slice(Math.max(0, end - 8), end));
  return isSafe ? [{ start: end - 1, end, text: "" }] : [];
}

function changeIndents({ text }: ParsedSource, templates: readonly Span[], to: string | undefined): Edit[] {
  const from = indentOf(text);
  if (from === undefined || to === undefined || from === to) return [];
  return [...text.matchAll(new RegExp(`(?<=\\n)(?:${from})+`, "g"))]
    .filter(({ index }) => !templates.some(({ start, end }) => start < index && index < end))
    .map(({ index, 0: old }) => ({
      start: index,
      end: index + old.length,
      text: to.repeat(old.length / from.length),
    }));
}

/** Generated code, which has plain line ends, in the style of the file that it goes into. */
export function restyle(source: ParsedSource, style: CodeStyle): string {
  const extended = style.importExtensions
    ? []
    : relativeImports(source).filter(({ text }) => text.endsWith(".js"));
  if (extended.length > 0) {
    const cuts = extended.map(({ end }) => ({ start: end - '.js"'.length, end: end - 1, text: "" }));
    return restyle(parseSource(source.file.fileName, splice(source.text, cuts)), {
      ...style,
      importExtensions: true,
    });
  }
  const { strings, templates, ends } = examplesIn(source);
  const edits = [
    ...strings.flatMap((string) => requote(source, string, style.quote)),
    ...(style.semicolons ? [] : ends.flatMap((end) => dropSemicolon(source, end))),
    ...changeIndents(source, templates, style.indent),
  ];
  return splice(source.text, edits).replaceAll("\n", style.lineEnd);
}

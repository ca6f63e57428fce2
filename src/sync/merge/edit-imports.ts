import { ts } from "ts-morph";
import { groupBy } from "../../collections/maps.js";
import { bracketed } from "../syntax/lists-of.js";
import { commentsIn, spanOf, textOf } from "../syntax/parse-source.js";
import { isCode, type Part, type PartList } from "../syntax/part.js";
import { isTypeImport, type Binding } from "../syntax/read-imports.js";
import type { Module } from "../syntax/read-module.js";
import { readList } from "../syntax/read-parts.js";
import type { CodeStyle } from "./code-style.js";
import { joinList } from "./join-list.js";
import { userPart, type MergedPart } from "./merge-context.js";
import { splice, type Edit } from "./splice.js";

function byDeclaration(bindings: Iterable<Binding>): Map<ts.ImportDeclaration, Binding[]> {
  return groupBy(bindings, ({ declaration }) => declaration);
}

function specifiersOf(module: Module, { importClause }: ts.ImportDeclaration): PartList | undefined {
  const named = importClause?.namedBindings;
  return named && ts.isNamedImports(named)
    ? readList(module, bracketed("elements", named.elements, named))
    : undefined;
}

function rewrite(module: Module, style: CodeStyle, list: PartList, mergedParts: readonly MergedPart[]): Edit {
  const text = joinList({ user: module, generated: module, style }, mergedParts, list, undefined);
  return { start: list.start, end: list.end, text };
}

/** The comments of code that goes, each on a line of its own. */
function rescuedComments(module: Module, style: CodeStyle, start: number, end: number): string {
  return commentsIn(module, start, end)
    .map((comment) => textOf(module, comment) + style.lineEnd)
    .join("");
}

function removeDeclaration(module: Module, style: CodeStyle, declaration: ts.ImportDeclaration): Edit {
  const { start, end } = spanOf(module, declaration);
  const gap = /^[ \t]*(?:\r?\n)?/.exec(module.text.slice(end))?.[0] ?? "";
  return { start, end: end + gap.length, text: rescuedComments(module, style, start, end) };
}

function removeSome(
  module: Module,
  style: CodeStyle,
  declaration: ts.ImportDeclaration,
  gone: Binding[],
): Edit[] {
  const nodes = new Set(gone.map(({ node }) => node));
  const { name, namedBindings } = declaration.importClause ?? {};
  const { start } = spanOf(module, declaration);
  const edits: Edit[] = [];
  function cut(from: number, to: number): void {
    edits.push({ start, end: start, text: rescuedComments(module, style, from, to) });
  }
  if (name && namedBindings && (nodes.has(name) || nodes.has(namedBindings))) {
    const span = nodes.has(name)
      ? { start: spanOf(module, name).start, end: spanOf(module, namedBindings).start }
      : { start: name.end, end: namedBindings.end };
    cut(span.start, span.end);
    edits.push({ ...span, text: "" });
  }
  const list = specifiersOf(module, declaration);
  if (!list) return edits;
  const isGone = ({ node }: { node: ts.Node | undefined }): boolean => node !== undefined && nodes.has(node);
  for (const item of list.items.filter(isGone)) cut(item.start, item.end);
  const mergedParts = list.items.filter((item) => !isGone(item)).map((item) => userPart(module, item));
  return [...edits, rewrite(module, style, list, mergedParts)];
}

export function removeImports(module: Module, style: CodeStyle, bindings: ReadonlySet<Binding>): string {
  const all = byDeclaration(module.imports);
  const edits = [...byDeclaration(bindings)].flatMap(([declaration, gone]) =>
    gone.length === all.get(declaration)?.length
      ? removeDeclaration(module, style, declaration)
      : removeSome(module, style, declaration, gone),
  );
  const text = splice(module.text, edits);
  const first = edits[0]?.start ?? 0;
  if (bindings.size < module.imports.length) return text;
  // The blank line below the imports goes with the last of them.
  const above = text.slice(0, first);
  return /(^|\n\s*\n)$/.test(above) ? above + text.slice(first).replace(/^\r?\n/, "") : text;
}

function specifierText(generated: Module, binding: Binding, host: ts.ImportDeclaration): string {
  const text = binding.node ? textOf(generated, spanOf(generated, binding.node)) : "";
  const plain = text.replace(/^type\s+(?!as\b)/, "");
  const isSpecifier = binding.node !== undefined && ts.isImportSpecifier(binding.node);
  return isSpecifier && binding.isTypeOnly && !isTypeImport(host) ? `type ${plain}` : plain;
}

const isNamed = ({ node }: Binding): boolean => node !== undefined && ts.isImportSpecifier(node);

function declarationText(generated: Module, declaration: ts.ImportDeclaration, bindings: Binding[]): string {
  const { importClause, moduleSpecifier } = declaration;
  if (!importClause) return textOf(generated, spanOf(generated, declaration));
  const spell = (binding: Binding): string => specifierText(generated, binding, declaration);
  const named = bindings.filter(isNamed).map(spell);
  const clauses = bindings.filter((binding) => !isNamed(binding)).map(spell);
  if (named.length > 0) clauses.push(`{ ${named.join(", ")} }`);
  const rest = generated.text.slice(spanOf(generated, moduleSpecifier).start, declaration.end);
  return `import ${isTypeImport(declaration) ? "type " : ""}${clauses.join(", ")} from ${rest}`;
}

const filePragma = /@ts-nocheck|eslint-disable(?!-)|<reference |@license|copyright|SPDX-/i;

/** Above the first import or, with none, below all that only works at the top of a file. */
function topOfImports(module: Module): number {
  const { items, end } = module.statements;
  const isDirective = ({ node }: Part): boolean =>
    node !== undefined && ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
  const first =
    items.find(({ role }) => role === "import") ?? items.find((item) => isCode(item) && !isDirective(item));
  if (!first) return end;
  const lastPragma = first.prefix.findLastIndex(
    (item) =>
      item.start < (first.prefix.find(isCode)?.start ?? first.bodyStart) &&
      filePragma.test(textOf(module, item)),
  );
  return first.prefix[lastPragma + 1]?.start ?? first.bodyStart;
}

function insertDeclaration(module: Module, style: CodeStyle, text: string, end: number | undefined): Edit {
  if (end !== undefined) return { start: end, end, text: style.lineEnd + text };
  const start = topOfImports(module);
  return { start, end: start, text: text + style.lineEnd };
}

/** Adds each name to an import of its module where there is one, and else in the generated order. */
export function addImports(
  module: Module,
  style: CodeStyle,
  generated: Module,
  bindings: readonly Binding[],
): string {
  const wanted = byDeclaration(bindings);
  const hosts = new Map(module.imports.map((binding) => [binding.module, binding.declaration]));
  const ends = new Map(module.statements.items.map(({ node, end }) => [node, end]));
  const extended = new Set<ts.Node>();
  const edits: Edit[] = [];
  let previousEnd: number | undefined;
  for (const [declaration, [first]] of byDeclaration(generated.imports)) {
    const missing = wanted.get(declaration) ?? [];
    const host = hosts.get(first?.module ?? "");
    if (host) previousEnd = ends.get(host);
    if (missing.length === 0) continue;
    const list = host && !extended.has(host) ? specifiersOf(module, host) : undefined;
    const fits = (binding: Binding): boolean =>
      isNamed(binding) && (binding.isTypeOnly || !host || !isTypeImport(host));
    if (!host || !list || !missing.every(fits)) {
      edits.push(
        insertDeclaration(module, style, declarationText(generated, declaration, missing), previousEnd),
      );
      continue;
    }
    const mergedParts = list.items.map((item) => userPart(module, item));
    for (const binding of missing) {
      const next = mergedParts.findIndex(({ user }) => user && isCode(user) && user.name > binding.local);
      const merged = { text: specifierText(generated, binding, host), tail: "", commaInTail: undefined };
      mergedParts.splice(next === -1 ? mergedParts.length : next, 0, merged);
    }
    extended.add(host);
    edits.push(rewrite(module, style, list, mergedParts));
  }
  const last = edits.at(-1);
  if (last && module.imports.length === 0) edits.push({ ...last, text: style.lineEnd });
  return splice(module.text, edits);
}

import { ts } from "ts-morph";
import { splice, type Edit } from "../sync/merge/splice.js";
import { isMereName } from "../sync/merge/names-used.js";
import { spanOf } from "../sync/syntax/parse-source.js";
import { readImports } from "../sync/syntax/read-imports.js";
import { declaredName, type CodeFile } from "./code-file.js";
import { asName, asString, descendants } from "./readers/nodes.js";
import type { NameNode } from "./readers/reader.js";

type Names = ReadonlyMap<string, string>;

/** New names by old ones, within one entity. */
export interface EntityRenaming {
  readonly inClass: Names;
  readonly inMapping: Names;
  readonly columns: Names;
  readonly table: Names;
}

export interface Renaming {
  /** Classes, enums, and the constants and functions that are named after them. */
  readonly symbols: Names;
  /** By each name that the class has in the code that is rewritten. */
  readonly entities: ReadonlyMap<string, EntityRenaming>;
}

export interface Rewriting extends Renaming {
  /** What becomes of a relative import. */
  readonly specifier: (text: string) => string;
  /** The classes of the object whose property is read at a position, the nearest first. */
  readonly classesAt?: (position: number) => readonly string[];
}

type Rename = (node: NameNode | undefined, names: Names | undefined) => void;

function specifiersOf(file: ts.SourceFile): ts.StringLiteralLike[] {
  return descendants(file, (node): node is ts.Node => node !== file).flatMap((node) => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node))
      return asString(node.moduleSpecifier) ?? [];
    if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument))
      return asString(node.argument.literal) ?? [];
    const isImport =
      ts.isCallExpression(node) &&
      (node.expression.kind === ts.SyntaxKind.ImportKeyword || asName(node.expression)?.text === "require");
    return (isImport && asString(node.arguments[0])) || [];
  });
}

/** Only a name that the file declares, or takes from a file nearby, is the one that is renamed. */
function renameSymbols(code: CodeFile, symbols: Names, edits: Map<number, Edit>, rename: Rename): void {
  const imports = readImports(code).filter(({ module }) => module.startsWith("."));
  const inScope = new Set([...code.file.statements.map(declaredName), ...imports.map(({ local }) => local)]);
  const local = new Map([...symbols].filter(([name]) => inScope.has(name)));
  for (const { node } of imports) {
    if (!node || !ts.isImportSpecifier(node)) continue;
    rename(asName(node.propertyName ?? node.name), symbols);
    if (node.propertyName) local.delete(node.name.text);
  }
  function visit(node: ts.Node): void {
    if (ts.isShorthandPropertyAssignment(node) && local.has(node.name.text)) {
      const span = spanOf(code, node.name);
      edits.set(span.start, { ...span, text: `${node.name.text}: ${local.get(node.name.text)}` });
      return;
    }
    ts.forEachChild(node, (child) => {
      if (ts.isIdentifier(child) && !isMereName(node, child)) rename(child, local);
      else visit(child);
    });
  }
  for (const statement of code.file.statements) {
    if (ts.isImportDeclaration(statement)) continue;
    if (ts.isExportDeclaration(statement) && statement.moduleSpecifier) {
      if (!asString(statement.moduleSpecifier)?.text.startsWith(".")) continue;
      for (const one of descendants(statement, ts.isExportSpecifier))
        rename(asName(one.propertyName ?? one.name), symbols);
      continue;
    }
    const declaration = ts.isVariableStatement(statement)
      ? statement.declarationList.declarations[0]
      : statement;
    rename(asName((declaration as ts.NamedDeclaration | undefined)?.name), local);
    visit(statement);
  }
}

/** Each `this.name` in which `this` is the class. */
function ownAccesses(root: ts.Node): NameNode[] {
  const names: NameNode[] = [];
  function visit(node: ts.Node): void {
    if (
      ts.isPropertyAccessExpression(node) &&
      node.expression.kind === ts.SyntaxKind.ThisKeyword &&
      ts.isIdentifier(node.name)
    )
      names.push(node.name);
    if (!ts.isFunctionExpression(node) && !ts.isFunctionDeclaration(node) && !ts.isClassLike(node))
      ts.forEachChild(node, visit);
  }
  ts.forEachChild(root, visit);
  return names;
}

function renameMembers(code: CodeFile, { entities, classesAt }: Rewriting, rename: Rename): void {
  for (const { name, node, members } of code.classes) {
    const names = entities.get(name)?.inClass;
    for (const use of [...members.map((member) => member.name), ...ownAccesses(node)]) rename(use, names);
  }
  for (const { className, members, mentioned, table } of code.mappings) {
    const own = entities.get(className);
    rename(table, own?.table);
    for (const use of mentioned) rename(use, own?.inMapping);
    for (const { name, kind, columns, target, inverse, targetProperties = [] } of members) {
      rename(name, own?.inMapping);
      for (const use of [inverse, ...targetProperties]) rename(use, entities.get(target ?? "")?.inMapping);
      if (kind === "column" || kind === "reference")
        for (const column of columns) rename(column, own?.columns);
    }
  }
  for (const { objectType, indexType } of descendants(code.file, ts.isIndexedAccessTypeNode)) {
    if (!ts.isTypeReferenceNode(objectType) || !ts.isLiteralTypeNode(indexType)) continue;
    rename(asString(indexType.literal), entities.get(asName(objectType.typeName)?.text ?? "")?.inClass);
  }
  if (!classesAt) return;
  const old = new Set([...entities.values()].flatMap(({ inClass }) => [...inClass.keys()]));
  const settled = new Set<ts.Node | undefined>([
    ...code.classes.filter(({ name }) => entities.has(name)).flatMap(({ node }) => ownAccesses(node)),
    ...code.mappings.flatMap(({ members }) => members.map(({ inverse }) => inverse)),
  ]);
  for (const { name } of descendants(code.file, ts.isPropertyAccessExpression)) {
    if (!ts.isIdentifier(name) || !old.has(name.text) || settled.has(name)) continue;
    for (const className of classesAt(name.getStart(code.file)))
      rename(name, entities.get(className)?.inClass);
  }
}

/** The file's text under the new names and paths. All else in it stays as it is. */
export function rewriteCode(code: CodeFile, rewriting: Rewriting): string {
  const edits = new Map<number, Edit>();
  const rename: Rename = (node, names) => {
    const name = node && names?.get(node.text);
    if (!node || name === undefined || name === node.text) return;
    const span = spanOf(code, node);
    // A plain name keeps the user's quotes.
    const quote = code.text.charAt(span.start);
    const quoted = /^[\p{L}\w ./-]*$/u.test(name) ? quote + name + quote : JSON.stringify(name);
    if (!edits.has(span.start))
      edits.set(span.start, { ...span, text: ts.isIdentifier(node) ? name : quoted });
  };
  renameMembers(code, rewriting, rename);
  renameSymbols(code, rewriting.symbols, edits, rename);
  for (const node of specifiersOf(code.file).filter(({ text }) => text.startsWith(".")))
    rename(node, new Map([[node.text, rewriting.specifier(node.text)]]));
  return code.mark + splice(code.text, [...edits.values()]);
}

import { ts } from "ts-morph";
import { parseSource, spanOf, textOf, type ParsedSource } from "../sync/syntax/parse-source.js";
import { asName, lastName } from "./readers/nodes.js";
import type { MappedMember, Mapping, NameNode, Reader } from "./readers/reader.js";

export interface ClassMember {
  readonly name: NameNode;
  readonly node: ts.ClassElement;
}

export interface ClassCode {
  readonly name: string;
  readonly node: ts.ClassDeclaration;
  readonly members: readonly ClassMember[];
  /** What it extends. */
  readonly parent: string | undefined;
}

/** A TypeScript file, with the classes that it declares and maps. */
export interface CodeFile extends ParsedSource {
  readonly path: string;
  /** The byte-order mark, which `text` leaves out. */
  readonly mark: string;
  readonly classes: readonly ClassCode[];
  readonly mappings: readonly Mapping[];
}

function readClass(node: ts.ClassDeclaration): ClassCode | [] {
  const clause = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  const parent = clause?.types[0]?.expression;
  const members = node.members.flatMap((member) => {
    const name = asName(member.name);
    return name ? { name, node: member } : [];
  });
  return node.name
    ? { name: node.name.text, node, members, parent: parent && (lastName(parent)?.text ?? "") }
    : [];
}

/** Undefined if it does not parse, which the merge reports. */
export function readCodeFile(path: string, content: string, reader: Reader): CodeFile | undefined {
  const mark = content.startsWith("\uFEFF") ? "\uFEFF" : "";
  try {
    const source = parseSource(path, content.slice(mark.length));
    if (source.problem) return undefined;
    const classes = source.file.statements.filter(ts.isClassDeclaration).flatMap(readClass);
    return { ...source, path, mark, classes, mappings: reader.read(source.file) };
  } catch (error) {
    // Code that is nested too deeply.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** One version of an entity. In the decorators style, both files are the same. */
export interface EntityCode {
  readonly classFile?: CodeFile | undefined;
  readonly declaration?: ClassCode | undefined;
  readonly mappingFile?: CodeFile | undefined;
  readonly mapping?: Mapping | undefined;
}

export function entityIn(files: readonly (CodeFile | undefined)[], name: string): EntityCode {
  const [classFile] = files;
  const mappingFile = files.at(-1);
  return {
    classFile,
    declaration: classFile?.classes.find((one) => one.name === name),
    mappingFile,
    mapping: mappingFile?.mappings.find(({ className }) => className === name),
  };
}

/** The text without what a formatter may change. */
export const unformatted = (text: string): string => text.replace(/[\s"',;|()]/g, "");

/** The code of a node, the same under any formatter. */
export function plainCode(source: ParsedSource, node: ts.Node | undefined): string {
  return node ? unformatted(textOf(source, spanOf(source, node))) : "";
}

export const namesOf = (members: readonly { readonly name: NameNode }[] = []): Set<string> =>
  new Set(members.map(({ name }) => name.text));

/** A name as any naming strategy would find it: `passwordHash` is `password_hash`. */
export const loosely = (name: string): string => name.toLowerCase().replaceAll("_", "");

/** The one among the columns that a property maps. */
export function mappedColumn(member: MappedMember, columns: readonly string[]): string | undefined {
  const [stated] = member.columns;
  const { text } = stated ?? member.name;
  const fold = stated ? (name: string): string => name.toLowerCase() : loosely;
  return columns.includes(text) ? text : columns.find((column) => fold(column) === fold(text));
}

/** The name that a top-level statement declares. */
export function declaredName(statement: ts.Node): string | undefined {
  const node = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
  return asName((node as ts.NamedDeclaration | undefined)?.name)?.text;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return (
    ts.canHaveModifiers(node) && (ts.getModifiers(node) ?? []).some((modifier) => modifier.kind === kind)
  );
}

/** The names that a statement exports, other than by `export *`. */
export function exportedNames(node: ts.Node): string[] {
  if (ts.isExportDeclaration(node))
    return node.exportClause && ts.isNamedExports(node.exportClause)
      ? node.exportClause.elements.map(({ name }) => name.text)
      : [];
  const isNamed =
    hasModifier(node, ts.SyntaxKind.ExportKeyword) && !hasModifier(node, ts.SyntaxKind.DefaultKeyword);
  return isNamed ? [declaredName(node) ?? []].flat() : [];
}

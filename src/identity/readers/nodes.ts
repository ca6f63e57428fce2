import { ts } from "ts-morph";
import { valueOf } from "../../sync/syntax/lists-of.js";
import { importedName, readImports, type Binding } from "../../sync/syntax/read-imports.js";
import type { NameNode } from "./reader.js";

export function descendants<Found extends ts.Node>(
  root: ts.Node,
  test: (node: ts.Node) => node is Found,
): Found[] {
  const found: Found[] = [];
  function visit(node: ts.Node): void {
    if (test(node)) found.push(node);
    ts.forEachChild(node, visit);
  }
  visit(root);
  return found;
}

export function asName(node: ts.Node | undefined): NameNode | undefined {
  return node && (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) ? node : undefined;
}

export function asString(node: ts.Node | undefined): ts.StringLiteralLike | undefined {
  return node && ts.isStringLiteralLike(node) ? node : undefined;
}

/** The elements of an array, or the lone value that stands for one. */
export function itemsOf(node: ts.Node | undefined): readonly ts.Node[] {
  if (!node) return [];
  return ts.isArrayLiteralExpression(node) ? node.elements : [node];
}

export function stringsOf(node: ts.Node | undefined): ts.StringLiteralLike[] {
  return itemsOf(node).filter(ts.isStringLiteralLike);
}

export interface Entry {
  readonly name: NameNode;
  readonly node: ts.Node;
  readonly value: ts.Node;
}

/** The entries of an object literal, or of the last one that a call wraps. */
export function entriesOf(node: ts.Node | undefined): Entry[] {
  const object = node && valueOf(node);
  if (object && ts.isCallExpression(object))
    return entriesOf(object.arguments.findLast(ts.isObjectLiteralExpression));
  if (!object || !ts.isObjectLiteralExpression(object)) return [];
  return object.properties.filter(ts.isPropertyAssignment).flatMap((entry) => {
    const name = asName(entry.name);
    return name ? { name, node: entry, value: valueOf(entry) } : [];
  });
}

export function option(options: ts.Node | undefined, key: string): ts.Node | undefined {
  return entriesOf(options).find(({ name }) => name.text === key)?.value;
}

export function flag(options: ts.Node | undefined, key: string): boolean | undefined {
  const kind = option(options, key)?.kind;
  if (kind === ts.SyntaxKind.TrueKeyword) return true;
  return kind === ts.SyntaxKind.FalseKeyword ? false : undefined;
}

/** What `Customer`, `"Customer"`, `() => Customer`, `(c) => c.orders` or `wrapped("orders")` comes down to. */
export function lastName(node: ts.Node | undefined): NameNode | undefined {
  if (!node) return undefined;
  if (ts.isArrowFunction(node)) return lastName(valueOf(node.body));
  if (ts.isPropertyAccessExpression(node)) return asName(node.name);
  return ts.isCallExpression(node) ? asString(node.arguments[0]) : asName(node);
}

export interface Call {
  readonly name: string;
  /** The arguments that are not its options. */
  readonly values: readonly ts.Node[];
  readonly options: ts.Node | undefined;
}

/** One that `imports` gives an alias goes by its own name. */
export function decoratorsOf(node: ts.Node, imports: readonly Binding[]): Call[] {
  const decorators = ts.canHaveDecorators(node) ? (ts.getDecorators(node) ?? []) : [];
  return decorators.flatMap(({ expression }) => {
    if (!ts.isCallExpression(expression)) return [];
    const all = expression.arguments.map(valueOf);
    const options = all.findLast(ts.isObjectLiteralExpression);
    return {
      name: importedName(imports, lastName(expression.expression)?.text ?? ""),
      values: all.filter((one) => one !== options),
      options,
    };
  });
}

/** The options of each `new EntitySchema(...)`, with the statement that it stands in. */
export function entitySchemas(file: ts.SourceFile): { node: ts.Node; options: ts.Node | undefined }[] {
  const imports = readImports({ file });
  return file.statements.flatMap((node) => {
    const value = valueOf(node);
    const isSchema =
      ts.isNewExpression(value) &&
      importedName(imports, lastName(value.expression)?.text ?? "") === "EntitySchema";
    return isSchema ? { node, options: value.arguments?.[0] } : [];
  });
}

import { ts } from "ts-morph";
import type { ParsedSource } from "../syntax/parse-source.js";

export interface NamesUsed {
  readonly all: ReadonlySet<string>;
  /** Those that an `import type` does not serve. */
  readonly asValues: ReadonlySet<string>;
  /** Declared at the top of the file. */
  readonly declared: ReadonlySet<string>;
}

/** Whether the child only names something, as a key or a declaration does, and so refers to no import. */
export function isMereName(parent: ts.Node, child: ts.Node): boolean {
  if (!ts.isIdentifier(child) || ts.isShorthandPropertyAssignment(parent)) return false;
  if (ts.isExportSpecifier(parent)) return child !== (parent.propertyName ?? parent.name);
  return child === (ts.isQualifiedName(parent) ? parent.right : (parent as ts.NamedDeclaration).name);
}

function isTypePosition(node: ts.Node): boolean {
  if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ImplementsKeyword;
  return ts.isInterfaceDeclaration(node) || (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node));
}

export function namesUsed({ file }: ParsedSource): NamesUsed {
  const [all, asValues, declared] = [new Set<string>(), new Set<string>(), new Set<string>()];
  function visit(node: ts.Node, isInType: boolean): void {
    if (ts.isIdentifier(node)) {
      all.add(node.text);
      if (!isInType) asValues.add(node.text);
    }
    const isType = isInType || isTypePosition(node);
    ts.forEachChild(node, (child) => {
      if (!isMereName(node, child)) visit(child, isType);
    });
  }
  for (const statement of file.statements) {
    if (ts.isImportDeclaration(statement)) continue;
    if (ts.isExportDeclaration(statement) && statement.moduleSpecifier) continue;
    visit(statement, false);
    const declarations = ts.isVariableStatement(statement)
      ? statement.declarationList.declarations
      : [statement];
    for (const { name } of declarations as readonly ts.NamedDeclaration[]) {
      if (name && ts.isIdentifier(name)) declared.add(name.text);
    }
  }
  return { all, asValues, declared };
}

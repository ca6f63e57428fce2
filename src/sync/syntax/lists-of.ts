import { ts } from "ts-morph";
import type { Span } from "./parse-source.js";
import type { ListKind } from "./part.js";

// Each member of `ts` is a getter, which is slow to call for every node.
const {
  SyntaxKind,
  isArrayLiteralExpression,
  isCallExpression,
  isClassDeclaration,
  isDecorator,
  isEnumDeclaration,
  isExportDeclaration,
  isExpressionStatement,
  isFunctionDeclaration,
  isLiteralExpression,
  isNamedExports,
  isNewExpression,
  isObjectLiteralExpression,
  isOmittedExpression,
} = ts;

export interface NodeList extends Span {
  readonly kind: ListKind;
  readonly nodes: readonly ts.Node[];
}

const none: readonly NodeList[] = [];

/** The inside of brackets whose closing one ends `owner`. */
export function bracketed(kind: ListKind, nodes: ts.NodeArray<ts.Node>, owner: ts.Node): NodeList {
  return { kind, nodes, start: nodes.pos, end: owner.end - 1 };
}

/** The expression that a statement, decorator or entry is about. */
export function valueOf(node: ts.Node): ts.Node {
  switch (node.kind) {
    case SyntaxKind.PropertyAssignment:
      return valueOf((node as ts.PropertyAssignment).initializer);
    case SyntaxKind.Decorator:
    case SyntaxKind.ExpressionStatement:
    case SyntaxKind.ExportAssignment:
    case SyntaxKind.ParenthesizedExpression:
    case SyntaxKind.AsExpression:
    case SyntaxKind.SatisfiesExpression:
      return valueOf((node as ts.Decorator).expression);
    case SyntaxKind.VariableStatement: {
      const { declarations } = (node as ts.VariableStatement).declarationList;
      const initializer = declarations.length === 1 ? declarations[0]?.initializer : undefined;
      return initializer ? valueOf(initializer) : node;
    }
    default:
      return node;
  }
}

function listsOfClass(node: ts.ClassDeclaration): NodeList[] {
  const { heritageClauses: clauses, name, typeParameters, members } = node;
  const start = clauses?.pos ?? (name && !typeParameters ? name.end : members.pos - 1);
  return [
    { kind: "clauses", nodes: clauses ?? [], start, end: clauses?.end ?? start },
    bracketed("members", members, node),
  ];
}

/** The lists inside a node whose items are merged one by one. All else in it is merged as one piece. */
export function listsOf(node: ts.Node): readonly NodeList[] {
  const value = valueOf(node);
  if (isObjectLiteralExpression(value)) return [bracketed("entries", value.properties, value)];
  if (isArrayLiteralExpression(value)) {
    // A list of column names or values is one fact.
    const isOneFact = value.elements.length > 0 && value.elements.every(isLiteralExpression);
    const hasHoles = value.elements.some(isOmittedExpression);
    return isOneFact || hasHoles ? none : [bracketed("elements", value.elements, value)];
  }
  if ((isCallExpression(value) || isNewExpression(value)) && value.arguments) {
    const mayTakeOptions = isDecorator(node) || isExpressionStatement(node);
    const hasOptions = value.arguments.some((argument) => isObjectLiteralExpression(valueOf(argument)));
    return mayTakeOptions || hasOptions ? [bracketed("arguments", value.arguments, value)] : none;
  }
  if (isClassDeclaration(node)) return listsOfClass(node);
  if (isEnumDeclaration(node)) return [bracketed("entries", node.members, node)];
  if (isFunctionDeclaration(node) && node.body) {
    return [bracketed("statements", node.body.statements, node.body)];
  }
  if (isExportDeclaration(node) && node.exportClause && isNamedExports(node.exportClause)) {
    return [bracketed("elements", node.exportClause.elements, node.exportClause)];
  }
  return none;
}

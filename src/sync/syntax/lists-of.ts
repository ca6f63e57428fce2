import { ts } from "ts-morph";
import type { Span } from "./parse-source.js";
import type { ListKind } from "./part.js";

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
    case ts.SyntaxKind.PropertyAssignment:
      return valueOf((node as ts.PropertyAssignment).initializer);
    case ts.SyntaxKind.Decorator:
    case ts.SyntaxKind.ExpressionStatement:
    case ts.SyntaxKind.ExportAssignment:
    case ts.SyntaxKind.ParenthesizedExpression:
    case ts.SyntaxKind.AsExpression:
    case ts.SyntaxKind.SatisfiesExpression:
      return valueOf((node as ts.Decorator).expression);
    case ts.SyntaxKind.VariableStatement: {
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
  if (ts.isObjectLiteralExpression(value)) return [bracketed("entries", value.properties, value)];
  if (ts.isArrayLiteralExpression(value)) {
    // A list of column names or values is one fact.
    const isOneFact = value.elements.length > 0 && value.elements.every(ts.isLiteralExpression);
    const hasHoles = value.elements.some(ts.isOmittedExpression);
    return isOneFact || hasHoles ? none : [bracketed("elements", value.elements, value)];
  }
  if ((ts.isCallExpression(value) || ts.isNewExpression(value)) && value.arguments) {
    const mayTakeOptions = ts.isDecorator(node) || ts.isExpressionStatement(node);
    const hasOptions = value.arguments.some((argument) => ts.isObjectLiteralExpression(valueOf(argument)));
    return mayTakeOptions || hasOptions ? [bracketed("arguments", value.arguments, value)] : none;
  }
  if (ts.isClassDeclaration(node)) return listsOfClass(node);
  if (ts.isFunctionDeclaration(node) && node.body) {
    return [bracketed("statements", node.body.statements, node.body)];
  }
  if (ts.isExportDeclaration(node) && node.exportClause && ts.isNamedExports(node.exportClause)) {
    return [bracketed("elements", node.exportClause.elements, node.exportClause)];
  }
  return none;
}

import { ts } from "ts-morph";
import { valueOf } from "./lists-of.js";
import type { Role } from "./part.js";

// Each member of `ts` is a getter, which is slow to call for every node.
const {
  SyntaxKind,
  isCallExpression,
  isClassDeclaration,
  isComputedPropertyName,
  isConstructorDeclaration,
  isExportDeclaration,
  isExpressionStatement,
  isInterfaceDeclaration,
  isObjectLiteralExpression,
  isPropertyAccessExpression,
  isPropertyAssignment,
  isSetAccessor,
  isSpreadAssignment,
  isSpreadElement,
  isStringLiteral,
  isTypeAliasDeclaration,
  isVariableStatement,
} = ts;

export interface Identity {
  readonly key: string;
  readonly label?: string | undefined;
  /** What the report calls it, if not by its key. */
  readonly name?: string | undefined;
}

/** `a.b.c` for a name or a path of names, and nothing for any other expression. */
function dotted(node: ts.Node | undefined): string {
  if (!node) return "";
  if (isPropertyAccessExpression(node)) return `${dotted(node.expression)}.${node.name.text}`;
  if (isComputedPropertyName(node)) return `[${dotted(node.expression)}]`;
  if (isSpreadAssignment(node) || isSpreadElement(node)) return `...${dotted(node.expression)}`;
  return (node as Partial<ts.Identifier>).text ?? "";
}

const nameOf = (node: ts.Node): string => dotted((node as ts.NamedDeclaration).name);

const nameKeys = ["as", "name", "plural"];

/** The name by which an association, index or check goes. It may be given in a singular and a plural form. */
function nameOption(node: ts.Node | undefined): string | undefined {
  if (!node || !isObjectLiteralExpression(node)) return undefined;
  const options = node.properties.filter(isPropertyAssignment);
  for (const key of nameKeys) {
    const value = options.find((option) => nameOf(option) === key)?.initializer;
    if (value && isStringLiteral(value)) return value.text;
    if (value && key === "as") return nameOption(value);
  }
  return undefined;
}

function identifyCall(node: ts.Node): Identity {
  const call = valueOf(node);
  if (!isCallExpression(call)) return { key: dotted(call) };
  const [first] = call.arguments;
  const label = first && isStringLiteral(first) ? first.text : nameOption(call.arguments.at(-1));
  return { key: dotted(call.expression), label };
}

function identifyStatement(node: ts.Node): Identity {
  if (isExpressionStatement(node)) return identifyCall(node);
  if (isExportDeclaration(node)) {
    return {
      key: `export ${node.isTypeOnly ? "type " : ""}${dotted(node.moduleSpecifier).replace(/\.js$/, "")}`,
      name: "",
    };
  }
  const [variable] = isVariableStatement(node) ? node.declarationList.declarations : [];
  const name = nameOf(variable ?? node);
  // A class whose name changes in case only is still the same class.
  if (isClassDeclaration(node)) return { key: `class ${name.toLowerCase()}`, name };
  const isType = isTypeAliasDeclaration(node) || isInterfaceDeclaration(node);
  return { key: isType ? `type ${name}` : name, name };
}

function identifyMember(node: ts.Node): Identity {
  const name = isConstructorDeclaration(node) ? "constructor" : nameOf(node);
  const { modifiers } = node as ts.PropertyDeclaration;
  const isStatic = modifiers?.some(({ kind }) => kind === SyntaxKind.StaticKeyword);
  const label = isSetAccessor(node) ? "set" : undefined;
  return { key: isStatic ? `static ${name}` : name, label, name };
}

/** An argument goes by its place among its like, so that the options are found whatever comes before them. */
function identifyArgument(node: ts.Node, siblings: readonly ts.Node[]): Identity {
  const isOptions = (argument: ts.Node): boolean => isObjectLiteralExpression(valueOf(argument));
  const place = siblings.filter((sibling) => isOptions(sibling) === isOptions(node)).indexOf(node);
  return { key: isOptions(node) ? `{${place}}` : String(place), name: "" };
}

/** How a node is found again in another version of the file. */
export function identify(node: ts.Node, role: Role, siblings: readonly ts.Node[]): Identity {
  switch (role) {
    case "entries":
      return { key: nameOf(node) || dotted(node) };
    case "members":
      return identifyMember(node);
    case "decorator": {
      const { key, label } = identifyCall(node);
      return { key: `@${key}`, label };
    }
    case "arguments":
      return identifyArgument(node, siblings);
    case "elements":
      return { key: nameOf(node) || dotted(node), label: nameOption(valueOf(node)) };
    case "clauses":
      return {
        key: (node as ts.HeritageClause).token === SyntaxKind.ExtendsKeyword ? "extends" : "implements",
      };
    default:
      return identifyStatement(node);
  }
}

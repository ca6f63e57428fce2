import { ts } from "ts-morph";
import { lineWidth } from "../literal.js";

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

interface Uses {
  readonly all: ReadonlySet<string>;
  /** Those that an `import type` does not serve. */
  readonly asValues: ReadonlySet<string>;
}

function isTypePosition(node: ts.Node): boolean {
  if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ImplementsKeyword;
  if (ts.isInterfaceDeclaration(node) || ts.isExportDeclaration(node)) return true;
  return ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node);
}

function usesIn(file: ts.SourceFile): Uses {
  const [all, asValues] = [new Set<string>(), new Set<string>()];
  function visit(node: ts.Node, parent: ts.Node, isInType: boolean): void {
    if (ts.isIdentifier(node)) {
      all.add(node.text);
      const isKey =
        (parent as ts.NamedDeclaration).name === node && !ts.isShorthandPropertyAssignment(parent);
      if (!isInType && !isKey) asValues.add(node.text);
    } else if (!ts.isImportDeclaration(node)) {
      ts.forEachChild(node, (child) => visit(child, node, isInType || isTypePosition(node)));
    }
  }
  visit(file, file, false);
  return { all, asValues };
}

/** One name in the braces of an import. */
interface Named {
  readonly element: ts.ImportSpecifier;
  readonly declaration: ts.ImportDeclaration;
  readonly name: string;
  /** Where it comes from, however the module is spelled: with its extension or without, or through the index. */
  readonly origin: string;
  readonly isTypeOnly: boolean;
}

function isTypeImport({ importClause }: ts.ImportDeclaration): boolean {
  return importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
}

function namedIn(declaration: ts.ImportDeclaration): Named[] {
  const bindings = declaration.importClause?.namedBindings;
  if (!bindings || !ts.isNamedImports(bindings)) return [];
  const module = (declaration.moduleSpecifier as ts.StringLiteral).text;
  return bindings.elements.map((element) => ({
    element,
    declaration,
    name: element.name.text,
    origin: `${(element.propertyName ?? element.name).text} ${module.startsWith(".") ? "." : module}`,
    isTypeOnly: element.isTypeOnly || isTypeImport(declaration),
  }));
}

/** Works on the text as later edits have left it, so that a block that goes whole takes its blank line along. */
function without(text: string, file: ts.SourceFile, statement: ts.Statement): string {
  const before = text.slice(0, statement.getStart(file));
  const startsBlock = before === "" || before.endsWith("\n\n");
  return before + text.slice(statement.end).replace(startsBlock ? /^[ \t]*\n*/ : /^[ \t]*\n/, "");
}

/** The import with only these of its names, and with those in `promoted` as values. */
function rewritten(
  file: ts.SourceFile,
  declaration: ts.ImportDeclaration,
  clause: ts.ImportClause,
  kept: readonly Named[],
  promoted: ReadonlySet<string>,
): Edit {
  const isType = ({ name, isTypeOnly }: Named): boolean => isTypeOnly && !promoted.has(name);
  const areTypes = clause.phaseModifier === ts.SyntaxKind.TypeKeyword && kept.every(isType);
  const list = kept.map((named) => {
    const bare = named.element.getText(file).replace(named.element.isTypeOnly ? /^type\s+/ : /^/, "");
    return isType(named) && !areTypes ? `type ${bare}` : bare;
  });
  const lead = `${areTypes ? "type " : ""}${clause.name ? `${clause.name.text}, ` : ""}`;
  const line = `${lead}{ ${list.join(", ")} }`;
  const width = declaration.getText(file).length - clause.getText(file).length + line.length;
  const staysBroken = width > lineWidth && clause.getText(file).includes("\n");
  const text = staysBroken ? `${lead}{\n${list.map((name) => `  ${name},\n`).join("")}}` : line;
  return { start: clause.getStart(file), end: clause.end, text };
}

/**
 * Decorator metadata reads the class that a property is declared with, even while an import cycle is still open.
 * An alias hides it, as TypeORM's `Relation` does.
 */
function metadataGuards(file: ts.SourceFile, classes: ReadonlySet<string>, { all }: Uses): Edit[] {
  const declarations = file.statements.filter(ts.isClassDeclaration);
  const exposed = declarations
    .flatMap(({ members }) => members.filter(ts.isPropertyDeclaration))
    .filter((property) => ts.getDecorators(property)?.length)
    .flatMap(({ type }) => (type && ts.isUnionTypeNode(type) ? type.types : (type ?? [])))
    .filter((type) => ts.isTypeReferenceNode(type) && classes.has(type.typeName.getText(file)));
  const end = file.statements.findLast(ts.isImportDeclaration)?.end;
  if (exposed.length === 0 || end === undefined) return [];
  let alias = "Related";
  while (all.has(alias)) alias += "_";
  const comment =
    "/** Keeps decorator metadata from reading a class before an import cycle has loaded it. */";
  return [
    { start: end, end, text: `\n\n${comment}\ntype ${alias}<T> = T;` },
    ...exposed.map((type) => ({
      start: type.getStart(file),
      end: type.end,
      text: `${alias}<${type.getText(file)}>`,
    })),
  ];
}

function edited(text: string, edits: readonly Edit[]): string {
  // From the end, so that the positions of earlier edits hold.
  return [...edits]
    .sort((a, b) => b.start - a.start)
    .reduce((result, { start, end, text: put }) => result.slice(0, start) + put + result.slice(end), text);
}

function parse(text: string): ts.SourceFile {
  return ts.createSourceFile("module.ts", text, ts.ScriptTarget.Latest);
}

/**
 * Lets a template import all that any entity may need, and use any name that the printed code imports. Unused and
 * repeated names are dropped, and one that is imported as a type but used as a value is imported as a value.
 */
export function mendImports(text: string, isEntity: (name: string) => boolean = () => false): string {
  const file = parse(text);
  const uses = usesIn(file);
  const declarations = file.statements.filter(ts.isImportDeclaration);
  const own = new Set(file.statements.filter(ts.isClassDeclaration).map(({ name }) => name?.text));
  const seen = new Set<string>();
  const kept = declarations.flatMap(namedIn).filter(({ name, origin }) => {
    // A class with a navigation to itself would import itself.
    const isNeeded =
      uses.all.has(name) && !seen.has(`${name} ${origin}`) && !(own.has(name) && origin === `${name} .`);
    seen.add(`${name} ${origin}`);
    return isNeeded;
  });
  const promoted = new Set(
    kept.filter(({ name, isTypeOnly }) => isTypeOnly && uses.asValues.has(name)).map(({ name }) => name),
  );

  const mended = declarations.reduceRight((result, declaration) => {
    const clause = declaration.importClause;
    const left = kept.filter((named) => named.declaration === declaration);
    const isSame =
      left.length === namedIn(declaration).length && !left.some(({ name }) => promoted.has(name));
    if (!clause || isSame) return result;
    if (left.length === 0 && !clause.name) return without(result, file, declaration);
    return edited(result, [rewritten(file, declaration, clause, left, promoted)]);
  }, text);
  const classes = new Set([...promoted].filter(isEntity));
  return classes.size === 0 ? mended : edited(mended, metadataGuards(parse(mended), classes, uses));
}

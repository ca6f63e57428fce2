import { ts } from "ts-morph";
import { hashText } from "./hash-syntax.js";
import type { ParsedSource } from "./parse-source.js";

/** One imported name. An import for its side effects counts as one, named after its module. */
export interface Binding {
  readonly local: string;
  /** What the module calls it: a name, `default` or `*`. */
  readonly imported: string;
  readonly module: string;
  /** A hash of what it refers to. */
  readonly origin: string;
  readonly isTypeOnly: boolean;
  readonly declaration: ts.ImportDeclaration;
  /** The specifier, default name or namespace. */
  readonly node: ts.Node | undefined;
}

function bindingsOf(declaration: ts.ImportDeclaration): Binding[] {
  const module = (declaration.moduleSpecifier as ts.StringLiteral).text;
  const clause = declaration.importClause;
  function binding(local: string, imported: string, node?: ts.Node): Binding {
    const isTypeOnly =
      Boolean(node && ts.isImportSpecifier(node) && node.isTypeOnly) || isTypeImport(declaration);
    return {
      local,
      imported,
      module,
      origin: hashText(`${imported} ${module.replace(/\.js$/, "")}`),
      isTypeOnly,
      declaration,
      node,
    };
  }
  if (!clause) return [binding(`'${module}'`, "")];
  const { name, namedBindings } = clause;
  const first = name ? [binding(name.text, "default", name)] : [];
  if (!namedBindings) return first;
  if (ts.isNamespaceImport(namedBindings))
    return [...first, binding(namedBindings.name.text, "*", namedBindings)];
  const named = namedBindings.elements.map((specifier) => {
    return binding(specifier.name.text, (specifier.propertyName ?? specifier.name).text, specifier);
  });
  return [...first, ...named];
}

export function isTypeImport({ importClause }: ts.ImportDeclaration): boolean {
  return importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
}

export function readImports({ file }: Pick<ParsedSource, "file">): Binding[] {
  return file.statements.filter(ts.isImportDeclaration).flatMap(bindingsOf);
}

/** The name that an alias stands for. Any other name stands for itself. */
export function importedName(imports: readonly Binding[], name: string): string {
  const binding = imports.find(({ local }) => local === name);
  return binding?.node && ts.isImportSpecifier(binding.node) ? binding.imported : name;
}

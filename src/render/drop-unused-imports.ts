import { ts } from "ts-morph";

function namesUsedIn(file: ts.SourceFile): Set<string> {
  const names = new Set<string>();
  function visit(node: ts.Node): void {
    if (ts.isIdentifier(node)) names.add(node.text);
    else if (!ts.isImportDeclaration(node)) ts.forEachChild(node, visit);
  }
  visit(file);
  return names;
}

/** The text with the import cut down to the names in `used`, or without it if none is left. */
function narrowed(text: string, file: ts.SourceFile, statement: ts.Statement, used: Set<string>): string {
  const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
  const bindings = clause?.namedBindings;
  if (!bindings || !ts.isNamedImports(bindings)) return text;
  const kept = bindings.elements.filter(({ name }) => used.has(name.text));
  if (kept.length === bindings.elements.length) return text;
  if (kept.length > 0 || clause.name) {
    const list = kept.map((element) => element.getText(file)).join(", ");
    return `${text.slice(0, bindings.getStart(file))}{ ${list} }${text.slice(bindings.end)}`;
  }
  const before = text.slice(0, statement.getStart(file));
  const startsBlock = before === "" || before.endsWith("\n\n");
  return before + text.slice(statement.end).replace(startsBlock ? /^[ \t]*\n*/ : /^[ \t]*\n/, "");
}

/** Lets a template import all that any entity may need, and still pass `noUnusedLocals`. */
export function dropUnusedImports(text: string): string {
  const file = ts.createSourceFile("module.ts", text, ts.ScriptTarget.Latest);
  const used = namesUsedIn(file);
  // From the end, so that the positions of earlier statements hold.
  return file.statements.reduceRight((result, statement) => narrowed(result, file, statement, used), text);
}

import ts from "typescript";

const parse = (text: string) => ts.createSourceFile("file.ts", text, ts.ScriptTarget.Latest, true);

function nodesOf<Found extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is Found) {
  const found: Found[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

type Splice = [start: number, end: number, text: string];
type Places = (file: ts.SourceFile, mark: string) => Splice[];

const at = (position: number, text: string): Splice => [position, position, text];
const properties = (file: ts.SourceFile) => nodesOf(file, ts.isPropertyDeclaration);
const entries = (file: ts.SourceFile) => nodesOf(file, ts.isPropertyAssignment);
const classes = (file: ts.SourceFile) => nodesOf(file, ts.isClassDeclaration);
const isGenerated = (node: ts.Node) => !/mine\d/.test(node.getFullText());
const afterDecorators = (node: ts.PropertyDeclaration) =>
  (node.modifiers?.find(ts.isModifier) ?? node.name).getStart();

/** Each kind of edit, as the places where it could be made. All that it writes holds the mark. */
export const additions = {
  method: (file, mark) =>
    classes(file).map(({ end }) => at(end - 1, `\n  ${mark}() {\n    return "}";\n  }\n`)),
  property: (file, mark) => properties(file).map((node) => at(node.getStart(), `${mark}?: number;\n  `)),
  decorator: (file, mark) => properties(file).map((node) => at(afterDecorators(node), `@${mark}()\n  `)),
  classDecorator: (file, mark) => classes(file).map((node) => at(node.getStart(), `@${mark}()\n`)),
  heritage: (file, mark) =>
    classes(file)
      .filter((node) => !node.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ImplementsKeyword))
      .map(({ members }) => at(members.pos - 1, `implements ${mark} `)),
  import: (_, mark) => [at(0, `import { ${mark} } from "../own.js";\n`)],
  option: (file, mark) => entries(file).map((node) => at(node.getStart(), `${mark}: true, `)),
  commentAbove: (file, mark) =>
    [...file.statements, ...properties(file), ...entries(file)].map((node) =>
      at(node.getStart(), `// ${mark}\n`),
    ),
  commentAfter: (file, mark) =>
    [...file.statements, ...properties(file), ...entries(file)].map(({ end }) => at(end, ` /* ${mark} */`)),
  commentAtLineEnd: (file, mark) =>
    [...file.text.matchAll(/[,;{[](?=\r?\n)/g)].map(({ index }) => at(index + 1, ` // ${mark}`)),
} satisfies Record<string, Places>;

export const alterations = {
  type: (file, mark) =>
    properties(file).flatMap(({ type }) =>
      type && isGenerated(type) ? [[type.getStart(), type.end, mark] as Splice] : [],
    ),
  value: (file, mark) =>
    entries(file)
      .filter(({ initializer }) => ts.isLiteralExpression(initializer))
      .map(({ initializer }): Splice => [initializer.getStart(), initializer.end, mark]),
  deletion: (file) =>
    properties(file)
      .filter(isGenerated)
      .map((node): Splice => [node.getStart(), node.end, ""]),
} satisfies Record<string, Places>;

/** Undefined if the file has no place for the edit. */
export function applyEdit(text: string, places: Places, mark: string, choice: number) {
  const all = places(parse(text), mark);
  const [start, end, inserted] = all[choice % all.length] ?? [];
  return inserted === undefined ? undefined : text.slice(0, start) + inserted + text.slice(end);
}

export function syntaxErrors(text: string) {
  const { diagnostics = [] } = ts.transpileModule(text, { reportDiagnostics: true });
  return diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
}

function isAddition(node: ts.Node) {
  if (ts.isDecorator(node) || ts.isHeritageClause(node))
    return /^(@|implements\s+)mine\d/.test(node.getText());
  return /^mine\d/.test((node as { name?: ts.Identifier }).name?.text ?? "");
}

/** The words of the code in order, less additions and the brackets that only they kept alive. */
function wordsOf(node: ts.Node): string[] {
  if (isAddition(node) || ts.isImportDeclaration(node)) return [];
  if (ts.isIdentifier(node) || ts.isLiteralExpression(node)) return [node.text];
  if (ts.isToken(node)) return node.kind === ts.SyntaxKind.EndOfFileToken ? [] : [ts.SyntaxKind[node.kind]];
  const words: string[] = [];
  ts.forEachChild(node, (child) => void words.push(...wordsOf(child)));
  return ts.isPropertyAssignment(node) && words.length === 1 ? [] : words;
}

/** What is left of a file without its formatting, comments and additions. */
export function generatedPart(text: string) {
  const file = parse(text);
  const imports = nodesOf(file, ts.isImportSpecifier)
    .filter((node) => !isAddition(node))
    .map((node) => {
      const from = (node.parent.parent.parent.moduleSpecifier as ts.StringLiteral).text;
      return `${ts.isTypeOnlyImportDeclaration(node) ? "type " : ""}${node.name.text} ${from}`;
    });
  return { imports: imports.sort(), words: wordsOf(file).join(" ") };
}

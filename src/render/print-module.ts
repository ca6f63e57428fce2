import {
  IndentationText,
  Project,
  StructureKind,
  VariableDeclarationKind,
  type CodeBlockWriter,
  type StatementStructures,
  type WriterFunction,
} from "ts-morph";
import type { Import } from "./imports.js";
import { lineWidth } from "./literal.js";
import type { ClassStructure, PropertyStructure, SourceModule, Statement } from "./source-module.js";
import { stringLiteral } from "./string-literal.js";

function declaration(keyword: string, { from, names }: Import): string {
  const isTypeOnly = names.every(({ typeOnly }) => typeOnly);
  const specifiers = names.map(({ name, typeOnly }) => (typeOnly && !isTypeOnly ? `type ${name}` : name));
  const withList = (list: string): string =>
    `${keyword}${isTypeOnly ? " type" : ""} {${list}} from ${stringLiteral(from)};`;
  const line = withList(` ${specifiers.join(", ")} `);
  if (line.length <= lineWidth || names.length === 1) return line;
  return withList(`\n${specifiers.map((specifier) => `  ${specifier},\n`).join("")}`);
}

/** A block of imports or re-exports, if there are any. ts-morph takes several writers for each name, and never wraps. */
function printImports(keyword: "import" | "export", imports: readonly Import[]): string[] {
  return imports.length === 0 ? [] : [imports.map((one) => declaration(keyword, one)).join("\n")];
}

const project = new Project({
  useInMemoryFileSystem: true,
  skipLoadingLibFiles: true,
  manipulationSettings: { indentationText: IndentationText.TwoSpaces },
});

// An initializer is laid out already. ts-morph would indent it again, after scanning it three times over, so
// it prints this sign in its place.
const initializerMark = "\u0002";

function isTall(property: PropertyStructure | undefined): boolean {
  return Boolean(property?.docs?.length || property?.decorators?.length);
}

/** Sets a property with a comment or a decorator apart from its neighbours. */
function spaced(structure: ClassStructure): ClassStructure {
  const properties = structure.properties?.map((property, index, all) =>
    index > 0 && (isTall(property) || isTall(all[index - 1]))
      ? { ...property, leadingTrivia: "\n" }
      : property,
  );
  return { ...structure, properties };
}

function structuresOf(statement: Statement): (StatementStructures | string)[] {
  if ("class" in statement) return [{ ...spaced(statement.class), kind: StructureKind.Class }];
  if ("function" in statement) return [{ ...statement.function, kind: StructureKind.Function }];
  if ("typeAlias" in statement) return [{ ...statement.typeAlias, kind: StructureKind.TypeAlias }];
  if ("text" in statement) return [statement.text];
  if ("exports" in statement) return printImports("export", statement.exports);
  const { name, type, isExported, docs } = statement.constant;
  return [
    {
      kind: StructureKind.VariableStatement,
      declarationKind: VariableDeclarationKind.Const,
      declarations: [{ name, type, initializer: initializerMark }],
      isExported,
      docs,
    },
  ];
}

const printed = new Error("The text is complete.");

/** ts-morph parses what it prints, which takes longer than printing. A last statement takes the text and stops it. */
function textOf(statements: readonly (StatementStructures | string | WriterFunction)[]): string {
  let text = "";
  function finish(writer: CodeBlockWriter): never {
    text = writer.toString();
    throw printed;
  }
  try {
    project.createSourceFile("module.ts", { statements: [...statements, finish] });
  } catch (error) {
    if (error !== printed) throw error;
  }
  return `${text.trimEnd()}\n`;
}

/** Prints the whole file from one structure, which is far faster than adding members one call at a time. */
export function printModule({ imports, statements }: SourceModule): string {
  const blocks = [printImports("import", imports), ...statements.map(structuresOf)].filter(
    (block) => block.length > 0,
  );
  const blankLine: WriterFunction = (writer) => writer.blankLineIfLastNot();
  const text = textOf(blocks.flatMap((block, index) => (index === 0 ? block : [blankLine, ...block])));
  const initializers = statements.flatMap((statement) =>
    "constant" in statement ? statement.constant.initializer : [],
  );
  let next = 0;
  return text.replaceAll(initializerMark, () => initializers[next++] ?? "");
}

import {
  IndentationText,
  Project,
  StructureKind,
  VariableDeclarationKind,
  type StatementStructures,
} from "ts-morph";
import type { Import } from "./imports.js";
import type { ClassStructure, PropertyStructure, SourceModule, Statement } from "./source-module.js";

const project = new Project({
  useInMemoryFileSystem: true,
  skipLoadingLibFiles: true,
  manipulationSettings: { indentationText: IndentationText.TwoSpaces },
});

// ts-morph indents every later line of an initializer, which is laid out already. It lets this line end pass.
const hiddenLineEnd = "\r";

function clauseOf({ from, names }: Import): {
  moduleSpecifier: string;
  isTypeOnly: boolean;
  specifiers: string[];
} {
  const isTypeOnly = names.every(({ typeOnly }) => typeOnly);
  return {
    // ts-morph escapes only quotes and line ends.
    moduleSpecifier: from.replaceAll("\\", "/"),
    isTypeOnly,
    specifiers: names.map(({ name, typeOnly }) => (typeOnly && !isTypeOnly ? `type ${name}` : name)),
  };
}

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
  if ("exports" in statement) {
    return statement.exports.map(clauseOf).map(({ specifiers, ...clause }) => ({
      ...clause,
      kind: StructureKind.ExportDeclaration,
      namedExports: specifiers,
    }));
  }
  const { name, type, initializer, isExported, docs } = statement.constant;
  return [
    {
      kind: StructureKind.VariableStatement,
      declarationKind: VariableDeclarationKind.Const,
      declarations: [{ name, type, initializer: initializer.replaceAll("\n", hiddenLineEnd) }],
      isExported,
      docs,
    },
  ];
}

/** Prints the whole file from one structure, which is far faster than adding members one call at a time. */
export function printModule({ imports, statements }: SourceModule): string {
  const importBlock = imports.map(clauseOf).map(({ specifiers, ...clause }): StatementStructures => ({
    ...clause,
    kind: StructureKind.ImportDeclaration,
    namedImports: specifiers,
  }));
  const blocks = [importBlock, ...statements.map(structuresOf)].filter((block) => block.length > 0);
  const file = project.createSourceFile("module.ts", {
    statements: blocks.flatMap((block, index) =>
      index === 0 ? block : [(writer) => writer.blankLineIfLastNot(), ...block],
    ),
  });
  const text = file.getFullText();
  file.forget();
  return text.replaceAll(hiddenLineEnd, "\n");
}

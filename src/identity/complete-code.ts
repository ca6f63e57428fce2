import { ts } from "ts-morph";
import type { Entity } from "../model/entity.js";
import { encodedLike } from "../sync/content-hash.js";
import { mergeFile, type Merged } from "../sync/merge/merge-file.js";
import { splice } from "../sync/merge/splice.js";
import { spanOf } from "../sync/syntax/parse-source.js";
import { readModule } from "../sync/syntax/read-module.js";
import {
  declaredName,
  exportedNames,
  namesOf,
  plainCode,
  type CodeFile,
  type EntityCode,
} from "./code-file.js";
import { importTarget } from "./place-files.js";
import { asString, descendants } from "./readers/nodes.js";

/**
 * The user's file with these parts of the generated one, each in its place and with its imports. `areOptional`
 * declares properties with `?`, so that the application's object literals still have the class's type.
 */
export function addParts(
  generated: CodeFile,
  user: CodeFile,
  parts: readonly ts.Node[],
  entity: Entity | undefined,
  areOptional: boolean,
): Merged {
  const outermost = [...new Set(parts)].filter(
    (part) => !parts.some((other) => other !== part && other.pos <= part.pos && part.end <= other.end),
  );
  const cuts = outermost.map(({ pos, end }) => ({
    start: pos,
    end: generated.text[end] === "," ? end + 1 : end,
    text: "",
  }));
  const marks = outermost
    .filter(ts.isPropertyDeclaration)
    .flatMap(({ exclamationToken }) =>
      areOptional && exclamationToken ? { ...spanOf(generated, exclamationToken), text: "?" } : [],
    );
  const { path } = user;
  const base = readModule(path, splice(generated.text, cuts));
  const merged = mergeFile(
    { path, entity: entity?.name },
    base,
    readModule(path, user.text),
    splice(generated.text, marks).replaceAll("\r\n", "\n"),
  );
  return {
    ...merged,
    text: encodedLike(user.mark + user.text, merged.text),
    changes: merged.changes.filter(({ kind }) => kind === "added"),
  };
}

/** The parts of one of an entity's generated files that the user's lacks, among the members that are `wanted`. */
export function missingMembers(
  file: CodeFile,
  generated: EntityCode,
  user: EntityCode,
  isWanted: (name: string) => boolean,
): ts.Node[] {
  const [declared, mapped] = [namesOf(user.declaration?.members), namesOf(user.mapping?.members)];
  const isSplit = generated.classFile !== generated.mappingFile;
  if (isSplit && file === generated.classFile) {
    return (generated.declaration?.members ?? [])
      .filter(
        ({ name: { text }, node }) =>
          (ts.isPropertyDeclaration(node) || ts.isGetAccessor(node)) &&
          !declared.has(text) &&
          (mapped.has(text) || isWanted(text)),
      )
      .map(({ node }) => node);
  }
  const members = (generated.mapping?.members ?? [])
    .filter(({ name: { text } }) => !mapped.has(text) && (isSplit || !declared.has(text)) && isWanted(text))
    .map(({ node }) => node);
  // The entry or function that holds nothing else may be missing too.
  const isEmptied = (items: readonly ts.Node[]): boolean =>
    items.length > 0 && items.every((item) => members.includes(item));
  const holders = descendants(file.file, ts.isPropertyAssignment).filter(
    ({ initializer }) => ts.isObjectLiteralExpression(initializer) && isEmptied(initializer.properties),
  );
  const own = new Set(user.mappingFile?.file.statements.map(declaredName));
  const functions = file.file.statements.filter(
    (node) => ts.isFunctionDeclaration(node) && !own.has(declaredName(node)),
  );
  return [...members, ...holders, ...functions];
}

/** The items of a list that a statement declares: the elements of an array, or the statements of a function. */
export function itemsIn(statement: ts.Node | undefined): readonly ts.Node[] | undefined {
  if (statement && ts.isFunctionDeclaration(statement)) return statement.body?.statements;
  const value =
    statement && ts.isVariableStatement(statement)
      ? statement.declarationList.declarations[0]?.initializer
      : undefined;
  return value && ts.isArrayLiteralExpression(value) ? value.elements : undefined;
}

/** The items of the generated lists, such as `entities`, that the user's lists lack. */
export function missingItems(generated: CodeFile, user: CodeFile): ts.Node[] {
  return generated.file.statements.flatMap((statement) => {
    const name = declaredName(statement);
    const own =
      name === undefined
        ? undefined
        : itemsIn(user.file.statements.find((one) => declaredName(one) === name));
    if (!own || own.some(ts.isSpreadElement)) return [];
    const present = new Set(own.map((item) => plainCode(user, item)));
    return (itemsIn(statement) ?? []).filter((item) => !present.has(plainCode(generated, item)));
  });
}

/** The exports and list items of a shared file, such as `index.ts`, that the user's lacks. */
export function missingExports(generated: CodeFile, user: CodeFile): ts.Node[] {
  const sourceOf = (file: CodeFile, node: ts.Node): string | undefined => {
    const specifier = ts.isExportDeclaration(node) ? asString(node.moduleSpecifier) : undefined;
    return specifier && importTarget(file.path, specifier.text);
  };
  const names = new Set(user.file.statements.flatMap((node) => [...exportedNames(node), declaredName(node)]));
  const whole = new Set(
    user.file.statements.flatMap((node) =>
      ts.isExportDeclaration(node) && !node.exportClause ? sourceOf(user, node) : [],
    ),
  );
  const statements = generated.file.statements.filter((node) => {
    if (ts.isImportDeclaration(node) || whole.has(sourceOf(generated, node))) return false;
    const own = [...exportedNames(node), declaredName(node) ?? []].flat();
    return own.length > 0 ? !own.some((name) => names.has(name)) : ts.isExportDeclaration(node);
  });
  return [...statements, ...missingItems(generated, user)];
}

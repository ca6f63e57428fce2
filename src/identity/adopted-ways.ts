import { posix } from "node:path";
import { ts } from "ts-morph";
import { groupBy } from "../collections/maps.js";
import type { Entity } from "../model/entity.js";
import { traitsOf } from "../normalize/assemble/base-classes.js";
import { styleOf } from "../sync/merge/code-style.js";
import { removeImports } from "../sync/merge/edit-imports.js";
import { namesUsed } from "../sync/merge/names-used.js";
import { splice } from "../sync/merge/splice.js";
import { readImports } from "../sync/syntax/read-imports.js";
import { readModule } from "../sync/syntax/read-module.js";
import { kebabCase } from "../words/case.js";
import { mappedColumn, namesOf, type EntityCode } from "./code-file.js";
import { pathLike, type ClassFile } from "./file-pattern.js";
import type { FolderCode } from "./folder-code.js";
import type { OwnCode } from "./own-code.js";
import { importTarget, specifierFor } from "./place-files.js";
import type { MappedMember } from "./readers/reader.js";

// In a folder that was written by hand, the class of a new table follows the classes that are there.

/** An entity that has a class already. */
export type Example = Pick<OwnCode, "entity" | "code">;

/** Whether the table has each column that the example inherits, just as the example's table has it. */
function hasColumns(entity: Entity, example: Entity, members: readonly MappedMember[]): boolean {
  return members.every((member) => {
    const [own, wanted] = [entity, example].map(({ properties, table }) => {
      const name = mappedColumn(
        member,
        table.columns.map((column) => column.name),
      );
      const property = properties.find(({ column }) => column.name === name);
      return property && JSON.stringify(traitsOf({ ...property, name: property.column.name }));
    });
    return member.kind === "column" && own !== undefined && own === wanted;
  });
}

/**
 * The base class that fits a new entity and gives it most columns, with the code of a class that extends it. One
 * that gives none, such as TypeORM's `BaseEntity`, counts if most classes extend it.
 */
export function baseClassFinder(
  code: FolderCode,
  examples: readonly Example[],
): (entity: Entity) => OwnCode | undefined {
  const heirs = examples.filter(({ code: own }) => parentImport(own, "") !== undefined);
  const candidates = [...groupBy(heirs, ({ code: own }) => own.declaration?.parent).values()]
    .flatMap((group) =>
      group.flatMap((example) => {
        const { members, isKnown } = code.inherited(example.code.classFile, example.code.declaration);
        return isKnown && (members.length > 0 || group.length * 2 > examples.length)
          ? { example, members }
          : [];
      }),
    )
    .sort((a, b) => b.members.length - a.members.length);
  // The subclass of an entity would share its table.
  const entities = new Set(examples.map(({ code: own }) => own.declaration?.name));
  return (entity) => {
    if (entity.readOnly || entity.baseClass || entity.inheritance) return undefined;
    const found = candidates.find(
      ({ example, members }) =>
        !entities.has(example.code.declaration?.parent) && hasColumns(entity, example.entity, members),
    );
    return found && { entity, code: found.example.code, members: found.members };
  };
}

/** The import by which the file at `path` gets what a class extends. Undefined if that is not a plain imported name. */
function parentImport({ classFile, declaration }: EntityCode, path: string): string | undefined {
  const clause = declaration?.node.heritageClauses?.find(
    ({ token }) => token === ts.SyntaxKind.ExtendsKeyword,
  );
  const binding = classFile && readImports(classFile).find(({ local }) => local === declaration?.parent);
  if (!classFile || !binding || clause?.types[0]?.typeArguments) return undefined;
  const { local, imported, module } = binding;
  const names =
    imported === "default" ? local : `{ ${imported === local ? local : `${imported} as ${local}`} }`;
  const from = module.startsWith(".")
    ? specifierFor(path, importTarget(classFile.path, module), module)
    : module;
  return `import ${names} from ${JSON.stringify(from)};`;
}

/** The generated file as the user would have edited it: its class extends the base, and leaves out what that maps. */
export function extending({ classFile: file, declaration }: EntityCode, base: OwnCode): string | undefined {
  const imported = file && parentImport(base.code, file.path);
  const nameEnd = declaration?.node.name?.end;
  if (!file || !imported || nameEnd === undefined) return undefined;
  const importsEnd = file.file.statements.findLast(ts.isImportDeclaration)?.end ?? 0;
  const inherited = namesOf(base.members);
  const cuts = (declaration?.members ?? []).flatMap(({ name, node }) =>
    inherited.has(name.text) ? { start: node.pos, end: node.end, text: "" } : [],
  );
  const text = splice(file.text, [
    { start: importsEnd, end: importsEnd, text: `\n${imported}` },
    { start: nameEnd, end: nameEnd, text: ` extends ${base.code.declaration?.parent}` },
    ...cuts,
  ]);
  // The blank line above its first remaining member goes too.
  const module = readModule(file.path, text.replace(/^(export class .*\{\r?\n)\r?\n/m, "$1"));
  const [usedBefore, used] = [namesUsed(file).all, namesUsed(module).all];
  const unused = module.imports.filter(({ local }) => usedBefore.has(local) && !used.has(local));
  return removeImports(module, styleOf(module), new Set(unused));
}

/** The path for a new class among those that have one, by class name. What the config says of it stands. */
export function pathOfNewClass(
  entity: Entity,
  generated: string,
  paths: ReadonlyMap<string, string>,
): string {
  const examples = [...paths].map(([className, path]): ClassFile => ({ className, path }));
  const targets = entity.navigations.filter(({ owner }) => owner).map(({ target }) => target);
  const neighbour = targets.flatMap(
    (target) => examples.find(({ className }) => className === target) ?? [],
  )[0];
  const learned = pathLike(examples, entity.name, neighbour) ?? generated;
  const isPlainName = posix.basename(generated) === `${kebabCase(entity.name)}.ts`;
  return posix.join(
    posix.dirname(generated.includes("/") ? generated : learned),
    posix.basename(isPlainName ? learned : generated),
  );
}

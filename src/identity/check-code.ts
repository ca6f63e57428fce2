import { ts } from "ts-morph";
import { groupBy } from "../collections/maps.js";
import { warning, type Warning } from "../diagnostics/warning.js";
import type { Entity, Property } from "../model/entity.js";
import type { Navigation } from "../model/navigation.js";
import { spanOf, textOf } from "../sync/syntax/parse-source.js";
import { mappedColumn, namesOf, type CodeFile, type EntityCode } from "./code-file.js";
import { missingItems } from "./complete-code.js";
import type { FolderCode } from "./folder-code.js";
import { importTarget } from "./place-files.js";
import { asString } from "./readers/nodes.js";
import type { MappedMember } from "./readers/reader.js";

/** How much of its table the user's version of an entity maps. */
export interface Coverage {
  /** With the inherited ones. */
  readonly members: readonly MappedMember[];
  /** False where an embedded or inherited class that cannot be read may map any column. */
  readonly isKnown: boolean;
  readonly maps: (property: Property) => boolean;
}

export function coverageOf(
  code: FolderCode,
  entity: Entity,
  user: EntityCode,
  generated: EntityCode,
): Coverage {
  const hasOwnParent = user.declaration?.parent !== generated.declaration?.parent;
  const inherited = hasOwnParent
    ? code.inherited(user.classFile, user.declaration)
    : { members: [], isKnown: true };
  const members = [...(user.mapping?.members ?? []), ...inherited.members];
  const columns = entity.table.columns.map(({ name }) => name);
  const names = namesOf(members);
  const references = code.reader.referencesMapColumns
    ? entity.navigations.filter(({ owner, name }) => owner && names.has(name))
    : [];
  const mirrored = namesOf(generated.mapping?.members.filter(({ isMirror }) => isMirror));
  const mapped = new Set([
    ...members.flatMap((member) =>
      member.kind === "column" && !member.isMirror ? mappedColumn(member, columns) : [],
    ),
    ...references.flatMap((one) =>
      one.kind === "many-to-many" ? [] : one.columns.map(({ column }) => column),
    ),
  ]);
  const isAsGenerated = ({ name }: Property): boolean => {
    const [own, twin] = [members, generated.mapping?.members ?? []].map((all) =>
      all.find((one) => one.name.text === name),
    );
    const holders = entity.navigations.filter(
      (one) =>
        one.owner && one.kind !== "many-to-many" && one.columns.some(({ property }) => property === name),
    );
    // A mirror counts only where no navigation is generated to write the column.
    if (mirrored.has(name) && holders.some((one) => namesOf(generated.mapping?.members).has(one.name)))
      return false;
    return own !== undefined && (own.kind !== "column" || own.columns[0]?.text === twin?.columns[0]?.text);
  };
  return {
    members,
    isKnown: inherited.isKnown && !members.some(({ kind }) => kind === "embedded"),
    maps: (property) => mapped.has(property.column.name) || isAsGenerated(property),
  };
}

const restore = "Run `tablewright generate --adopt` to restore it";

/** Compares an entity that the user has edited with its table. `isReferredTo` tells a navigation that its far side names. */
export function checkEntity(
  code: FolderCode,
  entity: Entity,
  user: EntityCode,
  generated: EntityCode,
  isReferredTo: (navigation: Navigation) => boolean,
): Warning[] {
  if (!user.mapping || !generated.mapping) return [];
  const { members, isKnown, maps } = coverageOf(code, entity, user, generated);
  const { name: className, tableId } = entity;
  const [offered, present] = [namesOf(generated.mapping.members), namesOf(members)];
  const columns = entity.table.columns.map(({ name }) => name);
  const isUndeclared = (name: string): boolean =>
    present.has(name) &&
    user.classFile !== user.mappingFile &&
    namesOf(generated.declaration?.members).has(name) &&
    user.declaration !== undefined &&
    !namesOf(user.declaration.members).has(name) &&
    user.declaration.parent === generated.declaration?.parent;

  const missing = entity.properties.flatMap((property) => {
    const { name, column } = property;
    const isMissing = isKnown && offered.has(name) && !maps(property);
    if (!isMissing && !isUndeclared(name)) return [];
    const problem = isMissing
      ? `${className} does not map this column.`
      : `It is mapped, but the class ${className} has no property ${name}.`;
    const omission = `set \`columns: { ${JSON.stringify(column.name)}: false }\` for the table in the config to leave it out`;
    return warning(
      "column-not-mapped",
      `${tableId}.${column.name}`,
      `${problem} ${restore}, or ${omission}.`,
    );
  });
  const navigations = entity.navigations
    .filter(
      (one) =>
        isUndeclared(one.name) || (offered.has(one.name) && !present.has(one.name) && isReferredTo(one)),
    )
    .map(({ name }) =>
      warning(
        "navigation-not-mapped",
        tableId,
        `${className} lacks ${name}, which other code refers to. ${restore}, or leave it out under \`navigations\` in the config.`,
      ),
    );

  const stated = (member: MappedMember): string => (member.columns[0] ?? member.name).text;
  const isGenerated = (member: MappedMember): boolean =>
    generated.mapping?.members.some(
      (twin) => twin.name.text === member.name.text && stated(twin) === stated(member),
    ) === true;
  const scalars = members.filter(({ kind }) => kind === "column");
  const joins = code.reader.referencesMapColumns
    ? members.filter((one) => one.kind === "reference" && one.columns.length > 0)
    : [];
  const unknown = [...scalars, ...joins]
    .filter(
      (member) =>
        mappedColumn(member, columns) === undefined &&
        !isGenerated(member) &&
        !(member.isMirror && member.columns.length === 0),
    )
    .map((member) =>
      warning(
        "column-not-found",
        `${tableId}.${stated(member)}`,
        `${className}.${member.name.text} maps a column that the table does not have, so its queries fail. Remove it, or add the column.`,
      ),
    );
  const twice = [
    ...groupBy(
      scalars.filter(({ isMirror }) => !isMirror),
      (member) => mappedColumn(member, columns),
    ),
  ].flatMap(([column, twins]) => {
    if (column === undefined || twins.length < 2 || twins.every(isGenerated)) return [];
    const names = twins.map(({ name }) => name.text).join(" and ");
    return warning(
      "column-mapped-twice",
      `${tableId}.${column}`,
      `${className} maps this column as ${names}. Delete the one that was generated, and yours takes its place.`,
    );
  });
  const doubled = scalars
    .filter(({ secondForm }) => secondForm !== undefined)
    .map((member) =>
      warning(
        "column-mapped-twice",
        `${tableId}.${mappedColumn(member, columns) ?? stated(member)}`,
        `${className}.${member.name.text} has both @${member.form} and @${member.secondForm}. Delete one of them, and changes merge into the other.`,
      ),
    );
  return [...missing, ...navigations, ...unknown, ...twice, ...doubled];
}

/** Compares a shared file that the user has edited, such as `index.ts`, with the generated one. */
export function checkLists(
  generated: CodeFile,
  user: CodeFile,
  isOfEntity: (code: string) => boolean,
): Warning[] {
  return missingItems(generated, user)
    .map((item) => textOf(generated, spanOf(generated, item)))
    .filter(isOfEntity)
    .map((item) =>
      warning(
        "entity-not-listed",
        user.path,
        `It lacks \`${item}\`, so the ORM does not get that mapping. ${restore}, or exclude the table.`,
      ),
    );
}

/** A merge in git can leave an import of a file that the other branch removed. */
export function checkImports(user: CodeFile, exists: (target: string) => boolean): Warning[] {
  const specifiers = user.file.statements.flatMap((node) =>
    ts.isImportDeclaration(node) || ts.isExportDeclaration(node)
      ? (asString(node.moduleSpecifier)?.text ?? [])
      : [],
  );
  return [...new Set(specifiers)]
    .filter((specifier) => specifier.startsWith(".") && !exists(importTarget(user.path, specifier)))
    .map((specifier) =>
      warning(
        "import-not-found",
        user.path,
        `It imports ${specifier}, which is not there. Remove what uses it.`,
      ),
    );
}

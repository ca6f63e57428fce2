import { groupBy } from "../collections/maps.js";
import type { Entity } from "../model/entity.js";
import type { Model } from "../model/model.js";
import type { Navigation } from "../model/navigation.js";
import type { Conflict } from "../sync/sync-plan.js";
import {
  entityIn,
  exportedNames,
  loosely,
  mappedColumn,
  type CodeFile,
  type EntityCode,
} from "./code-file.js";
import type { FolderCode } from "./folder-code.js";
import type { MappedMember, Mapping } from "./readers/reader.js";

/** Mapped code that the user wrote, for an entity of the model. */
export interface OwnCode {
  readonly entity: Entity;
  readonly code: EntityCode;
  /** The members that were never generated. */
  readonly members: readonly MappedMember[];
}

function entityMappedBy(mapping: Mapping, { entities, database }: Model): Entity | undefined {
  if (!mapping.hasTable)
    return entities.find(({ name, inheritance }) => inheritance?.parent && name === mapping.className);
  const name = mapping.table?.text ?? mapping.className;
  const hasSchemas = database.engine !== "sqlite";
  const roots = entities.filter(
    ({ inheritance }) => inheritance?.strategy !== "table-per-hierarchy" || !inheritance.parent,
  );
  const named = roots.filter(
    ({ table }) =>
      loosely(table.name) === loosely(name) &&
      (!mapping.table || table.name.toLowerCase() === name.toLowerCase()),
  );
  const exact = named.some(({ table }) => table.name === name)
    ? named.filter(({ table }) => table.name === name)
    : named;
  const inSchema = exact.find(({ table }) => table.schema === (mapping.schema ?? database.defaultSchema));
  // On MySQL the code names the copy of the database that it was written against.
  const isAnywhere = !hasSchemas || mapping.schema === undefined || database.engine === "mysql";
  return inSchema ?? (isAnywhere && exact.length === 1 ? exact[0] : undefined);
}

export interface OwnClasses {
  readonly found: readonly OwnCode[];
  /** Those whose table has no entity. */
  readonly strays: readonly Mapping[];
  readonly conflicts: readonly Conflict[];
}

function obstacleTo(
  { classFile, declaration, mappingFile }: EntityCode,
  isSplit: boolean,
): string | undefined {
  if (!classFile || !declaration) return "its class is not in the output folder. Move the class there";
  if (isSplit && classFile === mappingFile)
    return "this folder has each class and its mapping in two files. Give the mapping a file of its own, like the generated ones";
  if (!isSplit && declaration.node !== mappingFile?.mappings[0]?.node && classFile !== mappingFile)
    return "this folder maps its classes with decorators. Do likewise";
  if (!classFile.file.statements.flatMap(exportedNames).includes(declaration.name))
    return "its class is not exported by name. Export it so";
  const others = mappingFile?.mappings.filter(({ hasTable }) => hasTable) ?? [];
  return others.length > 1 ? "its file has several entities. Give each a file of its own" : undefined;
}

/** The classes that the user wrote for entities that have no files yet. `isSplit` is for the schema style. */
export function findOwnClasses(
  code: FolderCode,
  model: Model,
  isNew: (entity: Entity) => boolean,
  isSplit: boolean,
): OwnClasses {
  const files = code.ownPaths().flatMap((path) => code.onDisk(path) ?? []);
  const all = files.flatMap((file) =>
    file.mappings.map((mapping) => ({ file, mapping, entity: entityMappedBy(mapping, model) })),
  );
  const declaring = (name: string, near: CodeFile): CodeFile | undefined =>
    [near, ...files].find(({ classes }) => classes.some((one) => one.name === name));
  const found: OwnCode[] = [];
  const conflicts: Conflict[] = [];
  for (const [entity, rivals] of groupBy(all, (one) => one.entity)) {
    const named = rivals.find(({ mapping }) => mapping.className === entity?.name);
    const { file, mapping } = named ?? rivals[0] ?? {};
    if (!entity || !isNew(entity) || !file || !mapping) continue;
    const own = entityIn([declaring(mapping.className, file), file], mapping.className);
    const obstacle =
      rivals.length > 1 && !named
        ? `so does ${rivals[1]?.mapping.className}. Give the main one as \`name\` under \`tables\` in the config`
        : obstacleTo(own, isSplit);
    const members = [...mapping.members, ...code.inherited(own.classFile, own.declaration).members];
    if (obstacle === undefined) found.push({ entity, code: own, members });
    else {
      const reason = `Your ${mapping.className} maps the table ${entity.tableId}, but ${obstacle}, or exclude the table.`;
      conflicts.push({ path: file.path, reason });
    }
  }
  const strays = all.flatMap(({ mapping, entity }) => (mapping.hasTable && !entity ? mapping : []));
  return { found, strays, conflicts };
}

/** Whether the member names these columns, by their own names or by those of its class's properties. */
function joinsBy(
  member: MappedMember,
  columns: readonly string[],
  scalars: readonly MappedMember[],
): boolean {
  const named = member.columns.map(
    ({ text }) => scalars.find(({ name }) => name.text === text)?.columns[0]?.text ?? text,
  );
  return named.map(loosely).sort().join() === columns.map(loosely).sort().join();
}

function follows(member: MappedMember, navigation: Navigation, scalars: readonly MappedMember[]): boolean {
  if (navigation.kind === "many-to-many") {
    const near = navigation.near.columns.map(({ column }) => column);
    const isTable =
      member.linkTable?.text.split(".").at(-1)?.toLowerCase() === navigation.linkTable.name.toLowerCase();
    return (
      member.kind === "link" &&
      (isTable || !member.linkTable) &&
      (member.columns.length > 0 ? joinsBy(member, near, []) : isTable)
    );
  }
  if (member.kind !== (navigation.owner ? "reference" : "inverse")) return false;
  const { columns, owner } = navigation;
  if (member.columns.length > 0)
    return joinsBy(
      member,
      columns.map((pair) => (owner ? pair.column : pair.targetColumn)),
      scalars,
    );
  // By default a join column is named after the navigation and the key that it points at.
  return (
    owner &&
    columns.every(({ column, targetColumn }) =>
      [targetColumn, "id"].some((key) => loosely(column) === loosely(member.name.text + key)),
    )
  );
}

/** The model's name for each member of the user's that maps one of its columns or foreign keys. */
export function matchOwnMembers(
  owned: readonly OwnCode[],
  entityOf: (className: string) => Entity | undefined,
): Map<OwnCode, Map<MappedMember, string>> {
  const matches = new Map(owned.map((own) => [own, new Map<MappedMember, string>()]));
  const byEntity = new Map(owned.map((own) => [own.entity, own]));
  function pass(
    nameFor: (member: MappedMember, own: OwnCode, open: readonly Navigation[]) => string | undefined,
  ): void {
    for (const [own, names] of matches) {
      for (const member of own.members.filter((one) => !names.has(one))) {
        const taken = new Set(names.values());
        const target = entityOf(member.target ?? "")?.name;
        const name = nameFor(
          member,
          own,
          own.entity.navigations.filter((one) => one.target === target && !taken.has(one.name)),
        );
        if (name !== undefined && !taken.has(name)) names.set(member, name);
      }
    }
  }

  pass((member, { entity, members }, open) => {
    if (member.kind !== "column")
      return open.find((navigation) => follows(member, navigation, members))?.name;
    const column = mappedColumn(
      member,
      entity.properties.map((property) => property.column.name),
    );
    return entity.properties.find((property) => property.column.name === column)?.name;
  });
  // A side that names no columns goes by the one that it leads back to.
  pass((member, _, open) => {
    if (
      member.columns.length > 0 ||
      member.linkTable ||
      (member.kind !== "inverse" && member.kind !== "link")
    )
      return undefined;
    const alike = open.filter(({ kind, owner }) =>
      member.kind === "link" ? kind === "many-to-many" : kind !== "many-to-many" && !owner,
    );
    const target = entityOf(member.target ?? "");
    const far = target && byEntity.get(target);
    const opposite = far?.members.find(({ name }) => name.text === member.inverse?.text);
    const inverse = far && opposite ? matches.get(far)?.get(opposite) : member.inverse?.text;
    const isSole = alike.length === 1 && (!opposite || member.kind === "link");
    return (
      alike.find((navigation) => inverse !== undefined && navigation.inverse === inverse) ??
      (isSole ? alike[0] : undefined)
    )?.name;
  });
  return matches;
}

/** Whether a property has another name than its column, and does not state the column. */
export function needsNamingStrategy({ entity, members }: OwnCode): boolean {
  const columns = entity.table.columns.map(({ name }) => name);
  return members
    .filter((member) => member.kind === "column" && member.columns.length === 0)
    .some((member) => (mappedColumn(member, columns) ?? member.name.text) !== member.name.text);
}

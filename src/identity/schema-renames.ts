import { ts } from "ts-morph";
import type { Catalog } from "../catalog/catalog.js";
import { tableId } from "../catalog/table-id.js";
import { groupBy } from "../collections/maps.js";
import { memoize } from "../collections/memoize.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import type { Entity, Property } from "../model/entity.js";
import type { Model } from "../model/model.js";
import { isAsRecorded } from "../sync/recorded-module.js";
import type { Conflict } from "../sync/sync-plan.js";
import { mappedColumn, plainCode, unformatted, type EntityCode } from "./code-file.js";
import type { MemberRenames } from "./editor-renames.js";
import type { FolderCode } from "./folder-code.js";
import { foreignKeyEnd, type NamedObject, type NamedObjects, type SchemaRenames } from "./named-objects.js";
import { asName, descendants } from "./readers/nodes.js";

/** The config's `renames`. */
export interface StatedRenames {
  readonly tables?: Readonly<Record<string, string>>;
  readonly columns?: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

export interface Evidence {
  readonly code: FolderCode;
  readonly catalog: Catalog;
  readonly model: Model;
  /** The names of the last run, and those that the catalog gives today. */
  readonly before: NamedObjects;
  readonly after: NamedObjects;
  readonly stated: StatedRenames;
  readonly renamesIn: (className: string) => MemberRenames;
  readonly valueType: (property: Property) => string;
}

const isCalled = (id: string, name: string): boolean => {
  const plain = id.replaceAll('"', "");
  return id === name || plain === name || plain.endsWith(`.${name}`) || name.endsWith(`.${plain}`);
};

function stop(path: string, doubt: string, statement: unknown): Conflict {
  const renames = JSON.stringify(statement).replace(/[{:,]/g, "$& ").replaceAll("}", " }");
  return {
    path,
    reason: `${doubt} If it was renamed, say so in the config with \`renames: ${renames}\`. If it was dropped, run with --force.`,
  };
}

/** The columns of each table, or for a link table its foreign keys. */
function shapesOf({ all }: NamedObjects): Map<string, string[]> {
  const parts = all.filter(({ kind, key }) => kind === "column" || key.endsWith(" link"));
  const groups = [...groupBy(parts, ({ group }) => group)];
  return new Map(
    groups.map(([id, own]) => [id, own.flatMap(({ key, kind }) => (kind === own[0]?.kind ? key : []))]),
  );
}

/** The foreign keys of other tables that point at a table, without its name. */
function keysTo({ all }: NamedObjects, id: string): string[] {
  return all.flatMap(({ group, key }) => {
    const side = foreignKeyEnd(key);
    return side?.target === id ? JSON.stringify([group, side.columns]) : [];
  });
}

function classesOf({ before }: Evidence, id: string): string[] {
  return before.all.filter(({ kind, table }) => kind === "class" && table === id).map(({ name }) => name);
}

/** A file of the table's that has edits, or is named or placed as the user chose. */
function editedFileOf(evidence: Evidence, id: string): string | undefined {
  const { code, before } = evidence;
  const hasOwnNames = before.all.some(({ table, chosenBy }) => table === id && chosenBy === "user");
  const paths = classesOf(evidence, id).flatMap((name) => code.paths.get(name) ?? []);
  return paths.find((path) => {
    const record = code.records.get(path);
    if (hasOwnNames || record?.generatedAs || code.moved.has(path)) return true;
    return record && code.isTouched(path) && !isAsRecorded(path, code.textAt(path) ?? "", record);
  });
}

function findTableRenames(evidence: Evidence, tables: Map<string, string>): Conflict[] {
  const { catalog, before, after, stated } = evidence;
  const [old, current] = [shapesOf(before), shapesOf(after)];
  const existing = new Set(catalog.tables.map((table) => tableId(catalog, table)));
  const gone = new Set([...old.keys()].filter((id) => !existing.has(id)));
  const added = new Set([...current.keys()].filter((id) => !old.has(id)));
  function pair(from: string, to: string): void {
    tables.set(from, to);
    gone.delete(from);
    added.delete(to);
  }

  for (const [oldName, newName] of Object.entries(stated.tables ?? {})) {
    const from = [...gone].find((id) => isCalled(id, oldName));
    const to = [...added].find((id) => isCalled(id, newName));
    if (from !== undefined && to !== undefined) pair(from, to);
    if (from === undefined || [...existing].some((id) => isCalled(id, newName))) continue;
    throw new TablewrightError(
      `The config renames the table ${oldName} to ${newName}, and there is no such table.`,
      {
        hint: "Mend the entry in renames.tables.",
      },
    );
  }

  const shared = (from: string, to: string): number =>
    (old.get(from) ?? []).filter((key) => current.get(to)?.includes(key)).length;
  const size = (from: string, to: string): number =>
    Math.max(old.get(from)?.length ?? 0, current.get(to)?.length ?? 0);
  const isSame = (from: string, to: string): boolean => shared(from, to) === size(from, to);
  const keysBefore = memoize((id: string) => keysTo(before, id));
  const keysAfter = memoize((id: string) => keysTo(after, id));
  const sharesKeys = (from: string, to: string): boolean =>
    keysBefore(from).some((key) => keysAfter(to).includes(key));
  for (const from of [...gone]) {
    const [to, ...others] = [...added].filter((id) => isSame(from, id));
    if (to === undefined || others.length > 0 || [...gone].some((id) => id !== from && isSame(id, to)))
      continue;
    // Many unrelated tables have just an id and a name.
    if (size(from, to) > 2 || sharesKeys(from, to) || classesOf(evidence, from).length === 0) pair(from, to);
  }
  return [...gone].flatMap((from) => {
    const alike = [...added].filter((id) => shared(from, id) * 2 > size(from, id) || sharesKeys(from, id));
    const [to] = alike.sort((a, b) => shared(from, b) - shared(from, a));
    const path = to === undefined ? undefined : editedFileOf(evidence, from);
    if (path === undefined) return [];
    return stop(
      path,
      `This file has your edits. Its table ${from} is gone, and ${to} is new and much like it.`,
      { tables: { [from]: to } },
    );
  });
}

/** All that one version of an entity says of a member: its declaration and mapping, and each use of its name. */
function codeAbout({ classFile, declaration, mappingFile, mapping }: EntityCode, name: string): string {
  if (!classFile || !mappingFile) return "";
  const own = (members: readonly { name: { text: string }; node: ts.Node }[] = []): ts.Node | undefined =>
    members.find((member) => member.name.text === name)?.node;
  const uses = descendants(classFile.file, ts.isPropertyAccessExpression).filter(
    (node) => asName(node.name)?.text === name,
  );
  return (
    plainCode(classFile, own(declaration?.members)) +
    plainCode(mappingFile, own(mapping?.members)) +
    uses.length
  );
}

function findColumnRenames(
  evidence: Evidence,
  id: string,
  entity: Entity,
  renamed: Map<string, string>,
): Conflict[] {
  const { code, before, after, stated, renamesIn, valueType } = evidence;
  const columns = entity.table.columns.map(({ name }) => name);
  const columnOf = ({ key }: NamedObject): string => key.slice(1);
  const old = before.membersOf(id).filter(({ kind }) => kind === "column");
  const isNew = (column: string): boolean =>
    !before.find({ group: id, key: `.${column}` }) &&
    !!after.find({ group: entity.tableId, key: `.${column}` }) &&
    ![...renamed.values()].includes(column);
  const isGone = (object: NamedObject): boolean =>
    !columns.includes(columnOf(object)) && !renamed.has(columnOf(object));
  if (!old.some(isGone)) return [];

  for (const [table, pairs] of Object.entries(stated.columns ?? {})) {
    for (const [from, to] of isCalled(id, table) || isCalled(entity.tableId, table)
      ? Object.entries(pairs)
      : []) {
      if (!old.some((object) => columnOf(object) === from && isGone(object))) continue;
      if (isNew(to)) renamed.set(from, to);
      if (columns.includes(to)) continue;
      throw new TablewrightError(
        `The config renames the column ${table}.${from} to ${to}, and there is no such column.`,
        {
          hint: "Mend the entry in renames.columns.",
        },
      );
    }
  }
  if (!columns.some(isNew)) return [];

  return classesOf(evidence, id).flatMap((className) => {
    const { base, user } = code.entity(className);
    const inOrder = (base.declaration?.members ?? []).flatMap(
      ({ name }) => old.find((one) => one.name === name.text) ?? [],
    );
    const doubtful = inOrder.filter(isGone).filter((object) => {
      const name = renamesIn(className).inMapping.get(object.name) ?? object.name;
      const member = user.mapping?.members.find((one) => one.name.text === name);
      const followed = member && mappedColumn(member, columns);
      // A column that is added comes last, so one that stands between the same two neighbours was renamed.
      const [previous, next] = [-1, 1]
        .map((step) => inOrder[inOrder.indexOf(object) + step])
        .map((one) => one && columnOf(one));
      const place = next === undefined ? -1 : columns.indexOf(next) - 1;
      const property = entity.properties.find(({ column }) => column.name === columns[place]);
      const node = base.declaration?.members.find((one) => one.name.text === object.name)?.node;
      const type =
        base.classFile && node && ts.isPropertyDeclaration(node) ? plainCode(base.classFile, node.type) : "";
      const isSameType =
        property &&
        (property.enum ?? property.typeOverride ?? type.includes(unformatted(valueType(property))));
      const to = [followed, isSameType && columns[place - 1] === previous ? columns[place] : undefined].find(
        (one) => one !== undefined && isNew(one),
      );
      if (to !== undefined) renamed.set(columnOf(object), to);
      return to === undefined;
    });
    return doubtful.flatMap((object) => {
      const to = columns.find(isNew);
      const isDeleted = !user.declaration?.members.some(
        ({ name }) => name.text === (renamesIn(className).inClass.get(object.name) ?? object.name),
      );
      const isEdited =
        object.chosenBy === "user" || codeAbout(base, object.name) !== codeAbout(user, object.name);
      if (to === undefined || isDeleted || !isEdited) return [];
      const doubt = `You edited or use ${className}.${object.name}. Its column ${columnOf(object)} is gone, and ${to} is new.`;
      return stop(user.classFile?.path ?? "", doubt, {
        columns: { [entity.tableId]: { [columnOf(object)]: to } },
      });
    });
  });
}

/** The tables and columns that were renamed since the last run, and a conflict where that is in doubt and matters. */
export function findSchemaRenames(evidence: Evidence): SchemaRenames & { readonly conflicts: Conflict[] } {
  const tables = new Map<string, string>();
  const columns = new Map<string, Map<string, string>>();
  const conflicts = findTableRenames(evidence, tables);
  const formerIds = new Map([...tables].map(([from, to]) => [to, from]));
  for (const [current, [entity, ...subclasses]] of groupBy(
    evidence.model.entities,
    ({ tableId }) => tableId,
  )) {
    const id = formerIds.get(current) ?? current;
    const renamed = new Map<string, string>();
    if (!entity) continue;
    const properties = [entity, ...subclasses].flatMap((one) => one.properties);
    conflicts.push(...findColumnRenames(evidence, id, { ...entity, properties }, renamed));
    if (renamed.size > 0) columns.set(id, renamed);
  }
  return { tables, columns, conflicts };
}

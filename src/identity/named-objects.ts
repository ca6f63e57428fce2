import { groupBy } from "../collections/maps.js";
import { ownMark, plainKey, type KeptNames } from "../normalize/kept-names.js";
import { localIdOf } from "../normalize/relations/reference.js";

/** A table, column, enum or end of a foreign key, with the name that it has in the code. */
export interface NamedObject {
  /** Where its name is kept. Together these are its identity. */
  readonly group: string;
  readonly key: string;
  readonly kind: "class" | "enum" | "column" | "navigation";
  /** The id of the table that it is, or whose class it is a member of. */
  readonly table: string;
  readonly name: string;
  /** Who chose the name, if not the naming rules. */
  readonly chosenBy: "user" | "config" | undefined;
}

/** New names by old ones. Tables go by their ids, and columns by the old id of their table. */
export interface SchemaRenames {
  readonly tables: Map<string, string>;
  readonly columns: Map<string, Map<string, string>>;
}

export interface ForeignKeyEnd {
  readonly columns: readonly string[];
  readonly target: string;
  readonly targetColumns: readonly string[];
  readonly constants: string;
  /** Empty for the side that holds the key. */
  readonly end: string;
}

const columnList = String.raw`(?:\w+|"(?:[^"\\]|\\.)*"|,)+`;
const foreignKeyPattern = new RegExp(
  String.raw`^\((${columnList})\)->(.+?)\((${columnList})\)((?:\[.*\])?)(| many| one| link| through)$`,
  "s",
);

function columnsOf(list: string): string[] {
  const items = list.match(/"(?:[^"\\]|\\.)*"|\w+/g) ?? [];
  return items.map((item) => (item.startsWith('"') ? (JSON.parse(item) as string) : item));
}

export function foreignKeyEnd(key: string): ForeignKeyEnd | undefined {
  const [, columns, target = "", targets = "", constants = "", end = ""] = foreignKeyPattern.exec(key) ?? [];
  if (columns === undefined) return undefined;
  return { columns: columnsOf(columns), target, targetColumns: columnsOf(targets), constants, end };
}

const crossesLink = (key: string): boolean => /^\(.* (link|through)$/s.test(key);

function placeOf(
  group: string,
  key: string,
  keys: readonly string[],
): Pick<NamedObject, "kind" | "table"> | undefined {
  if (key.startsWith(".")) return { kind: "column", table: group };
  if (/^(file|member) /.test(key)) return undefined;
  if (/^(class$|subclass |base )/.test(key)) return { kind: "class", table: group };
  if (/^enum( |$)/.test(key)) return { kind: "enum", table: group };
  // A navigation across a link table belongs to the table at the link's other side.
  const side = foreignKeyEnd(
    crossesLink(key) ? (keys.find((other) => other !== key && crossesLink(other)) ?? key) : key,
  );
  return { kind: "navigation", table: side?.end ? side.target : group };
}

const idOf = (group: string, key: string): string => `${group}\0${key}`;

/** The kept names of a run, to be looked up by object or by name. */
export class NamedObjects {
  readonly all: readonly NamedObject[];
  readonly #byId: ReadonlyMap<string, NamedObject>;
  readonly #classes: ReadonlyMap<string, NamedObject>;
  readonly #classesByTable: ReadonlyMap<string, NamedObject[]>;
  readonly #members: ReadonlyMap<string, NamedObject[]>;

  constructor(private readonly kept: KeptNames | undefined) {
    this.all = Object.entries(kept?.tables ?? {}).flatMap(([group, record]) => {
      const names = new Map(
        Object.entries(record).map(([key, name]) => [key.replace(/[^=!].*/s, plainKey), name]),
      );
      const keys = [...new Set([...names.keys()].map((key) => key.replace(/^[=!]/, "")))];
      return keys.flatMap((key) => {
        const place = placeOf(group, key, keys);
        const configured = names.get(`=${key}`);
        const name = configured ?? names.get(key);
        const chosenBy =
          configured === undefined ? (names.has(ownMark + key) ? "user" : undefined) : "config";
        return place && name !== undefined ? ({ group, key, name, chosenBy, ...place } as const) : [];
      });
    });
    this.#byId = new Map(this.all.map((object) => [idOf(object.group, object.key), object]));
    this.#classes = new Map(this.all.filter(({ kind }) => kind === "class").map((one) => [one.name, one]));
    this.#classesByTable = groupBy([...this.#classes.values()], ({ table }) => table);
    const members = this.all.filter(({ kind }) => kind === "column" || kind === "navigation");
    this.#members = groupBy(members, ({ table }) => table);
  }

  find({ group, key }: Pick<NamedObject, "group" | "key">): NamedObject | undefined {
    return this.#byId.get(idOf(group, key));
  }

  hasAny(objects: readonly NamedObject[]): boolean {
    return objects.some((object) => this.find(object));
  }

  classNamed(name: string): NamedObject | undefined {
    return this.#classes.get(name);
  }

  classesOf(table: string): readonly NamedObject[] {
    return this.#classesByTable.get(table) ?? [];
  }

  /** The name that is kept for the file of a class. */
  fileOf({ kind, group, name }: NamedObject): string | undefined {
    return kind === "class" ? this.kept?.tables[group]?.[`file ${name}`] : undefined;
  }

  membersOf(table: string | undefined): readonly NamedObject[] {
    return this.#members.get(table ?? "") ?? [];
  }

  /** What has the name among those that `object` must differ from. */
  holderOf(name: string, { kind, table }: NamedObject): NamedObject | undefined {
    return kind === "class" ? this.classNamed(name) : this.member(table, name);
  }

  member(table: string | undefined, name: string): NamedObject | undefined {
    return this.membersOf(table).find((object) => object.name === name);
  }
}

/** Where the name of an object is kept once its tables and columns are renamed. */
export function afterRenames(
  { group, key }: Pick<NamedObject, "group" | "key">,
  { tables, columns }: SchemaRenames,
): Pick<NamedObject, "group" | "key"> {
  const columnOf = (table: string) => (name: string) => columns.get(table)?.get(name) ?? name;
  function renamedKey(): string {
    if (key.startsWith(".")) return `.${columnOf(group)(key.slice(1))}`;
    if (key.startsWith('enum "'))
      return `enum ${JSON.stringify(columnsOf(key.slice(5)).map(columnOf(group))[0])}`;
    const side = foreignKeyEnd(key);
    if (!side) return key;
    const target = tables.get(side.target) ?? side.target;
    const targetColumns = side.targetColumns.map(columnOf(side.target));
    return localIdOf(side.columns.map(columnOf(group)), target, targetColumns) + side.constants + side.end;
  }
  return { group: tables.get(group) ?? group, key: renamedKey() };
}

export type KeptEntry = readonly [group: string, key: string, name: string];

export function keptOf(
  kept: KeptNames | undefined,
  change: (entries: KeptEntry[]) => KeptEntry[],
): KeptNames {
  const entries = Object.entries(kept?.tables ?? {}).flatMap(([group, names]) =>
    Object.entries(names).map(([key, name]): KeptEntry => [group, key, name]),
  );
  const groups = [...groupBy(change(entries), ([group]) => group)].map(
    ([group, own]) => [group, Object.fromEntries(own.map(([, key, name]) => [key, name]))] as const,
  );
  return { ...kept, tables: Object.fromEntries(groups) };
}

/** What is renamed in the database is named anew, unless the user chose its name. */
export function keptAfterRenames(kept: KeptNames | undefined, renames: SchemaRenames): KeptNames {
  return keptOf(kept, (entries) =>
    entries.flatMap(([group, marked, name]): KeptEntry[] => {
      const mark = /^[=!]/.exec(marked)?.[0] ?? "";
      const key = plainKey(marked.slice(mark.length));
      const next = afterRenames({ group, key }, renames);
      if (mark === ownMark) return [[next.group, mark + next.key, name]];
      const buildsOnTable = next.group !== group && !/^(\.|file )/.test(key);
      return next.key !== key || buildsOnTable ? [] : [[next.group, marked, name]];
    }),
  );
}

/** A name that the user has given to an object in the code. */
export interface ChosenName {
  readonly object: NamedObject;
  readonly name: string;
  /** The file that shows it. */
  readonly path: string;
  /** The name that is kept for the file of a class. */
  readonly file?: string | undefined;
}

/** The kept names with the user's. Whatever had such a name gives it up, and a renamed class stays in its file. */
export function keptWithChosen(
  kept: KeptNames | undefined,
  current: NamedObjects,
  chosen: readonly ChosenName[],
): KeptNames {
  const displaced = new Set(
    chosen.flatMap(({ object, name }) => {
      const holder = current.holderOf(name, object);
      return holder && holder !== object ? idOf(holder.group, holder.key) : [];
    }),
  );
  return keptOf(kept, (entries) => [
    ...entries.filter(([group, key]) => !displaced.has(idOf(group, plainKey(key.replace(/^!/, ""))))),
    ...chosen.flatMap(({ object: { group, key }, name, file }): KeptEntry[] => {
      const own: KeptEntry = [group, ownMark + key, name];
      return file === undefined ? [own] : [own, [group, `file ${name}`, file]];
    }),
  ]);
}

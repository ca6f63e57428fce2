import { mustGet } from "../collections/maps.js";
import { valuesNameOf } from "../normalize/names/class-claims.js";
import type { Change } from "../sync/sync-plan.js";
import { declaredName, namesOf, type CodeFile } from "./code-file.js";
import type { FolderCode, TrackedEntity } from "./folder-code.js";
import { userClassName, type FollowedNames } from "./follow-names.js";
import type { EntityRenaming, Renaming } from "./rewrite-code.js";

type Names = Map<string, string>;

/** What brings the recorded code and the user's code to today's names, so that they can be merged by name. */
export interface Renamings {
  readonly base: Renaming;
  readonly user: Renaming;
  /** The name of each recorded entity today. */
  readonly classes: ReadonlyMap<string, string>;
  readonly changes: readonly Change[];
}

const capitalized = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/** Today's name for each member that has another. One that is gone takes the user's, so that the drop meets it. */
function memberNames(code: FolderCode, names: FollowedNames, className: string): Names {
  const { inClass, inMapping } = names.renamesIn(className);
  const objects = names.before.membersOf(names.before.classNamed(className)?.table);
  const renamed = objects.flatMap((object) => {
    const name =
      names.nameNow(object) ?? inMapping.get(object.name) ?? inClass.get(object.name) ?? object.name;
    return name === object.name ? [] : [[object.name, name] as const];
  });
  if (renamed.length === 0) return new Map();

  const { base, user } = code.entity(className);
  const generated = namesOf(base.declaration?.members);
  const chosen = new Set([...inClass.values(), ...inMapping.values()]);
  // Where the user has put the name to another use, the merge has a conflict to report.
  const isTaken = (name: string): boolean =>
    namesOf(user.declaration?.members).has(name) && !generated.has(name) && !chosen.has(name);
  const result = new Map(renamed.filter(([old, name]) => generated.has(old) && !isTaken(name)));
  // Methods such as `getOrders` are named after their navigation.
  const methods = [...generated].filter((name) => !objects.some((object) => object.name === name));
  for (const [old, name] of [...result]) {
    for (const method of methods) {
      const verb = /^[a-z]+/.exec(method)?.[0] ?? "";
      const next = verb + capitalized(name);
      if (method === verb + capitalized(old) && !generated.has(next)) result.set(method, next);
    }
  }
  return result;
}

/** The same for code in which the user has renamed some already, and may have left uses of the old names. */
function fromUserNames(final: Names, own: ReadonlyMap<string, string>, present: ReadonlySet<string>): Names {
  const stale = [...final].filter(([old]) => !own.has(old) || !present.has(old));
  const ahead = [...own].map(([old, name]) => [name, final.get(old) ?? old] as const);
  return new Map([...stale, ...ahead].filter(([from, to]) => from !== to));
}

/** `customerSchema` and `initCustomer` follow their class. */
function derivedNames(
  { name, base }: TrackedEntity,
  next: string,
  generated: readonly (CodeFile | undefined)[],
): [string, string][] {
  const declared = (files: readonly (CodeFile | undefined)[]): string[] =>
    files.flatMap((file) => file?.file.statements.flatMap((node) => declaredName(node) ?? []) ?? []);
  const rest = (symbol: string, className: string): string =>
    symbol.toLowerCase().replace(className.toLowerCase(), "*");
  return declared([base.classFile, base.mappingFile]).flatMap((old): [string, string][] => {
    const twin = declared(generated).find((symbol) => rest(symbol, next) === rest(old, name));
    return twin === undefined || twin === old || old === name ? [] : [[old, twin]];
  });
}

function renamedLine(subject: string, old: string, isByUser: boolean): Change {
  return { kind: "changed", subject, detail: `renamed from ${old}${isByUser ? ", as in your code" : ""}` };
}

/** Today's name for each recorded entity. */
export function classNamesNow(code: FolderCode, names: FollowedNames): Names {
  return new Map(
    [...code.paths.keys()].map((name) => [name, names.nameNow(names.before.classNamed(name)) ?? name]),
  );
}

function emptyRenaming(): { symbols: Names; entities: Map<string, EntityRenaming> } {
  return { symbols: new Map(), entities: new Map() };
}

export async function renamingsOf(
  code: FolderCode,
  names: FollowedNames,
  generatedFiles: (className: string) => Promise<readonly (CodeFile | undefined)[]>,
): Promise<Renamings> {
  const classes = classNamesNow(code, names);
  const [base, user] = [emptyRenaming(), emptyRenaming()];
  const changes: Change[] = [];
  const tables = new Map(names.built.model.entities.map(({ tableId, table }) => [tableId, table.name]));
  function renameSymbol(old: string, name: string): void {
    for (const { symbols } of [base, user]) symbols.set(old, name);
  }

  for (const object of names.before.all.filter(({ kind }) => kind === "enum")) {
    const name = names.nameNow(object) ?? object.name;
    if (name === object.name) continue;
    renameSymbol(object.name, name);
    renameSymbol(valuesNameOf(object.name), valuesNameOf(name));
    changes.push(renamedLine(name, object.name, false));
  }
  for (const [old, name] of classes) {
    const id = names.before.classNamed(old)?.table ?? "";
    const members = memberNames(code, names, old);
    const newTable = tables.get(names.schemaRenames.tables.get(id) ?? "");
    const columns = names.schemaRenames.columns.get(id) ?? new Map<string, string>();
    // A member that the last run did not name, such as one of a base class, stays as the user has it.
    const known = (renames: ReadonlyMap<string, string>): Names =>
      new Map([...renames].filter(([member]) => names.before.member(id, member)));
    const own = {
      inClass: known(names.renamesIn(old).inClass),
      inMapping: known(names.renamesIn(old).inMapping),
    };
    const entity =
      name !== old ||
      members.size + columns.size > 0 ||
      newTable ||
      code.paths.get(old)?.some((path) => code.isTouched(path))
        ? code.entity(old)
        : undefined;
    if (!entity) continue;

    const ownName = userClassName(entity);
    if (name !== old) {
      renameSymbol(old, name);
      changes.push(renamedLine(name, old, name === ownName));
      for (const [from, to] of derivedNames(entity, name, await generatedFiles(name))) renameSymbol(from, to);
    } else if (newTable) changes.push({ kind: "changed", subject: name, detail: `table renamed from ${id}` });
    if (ownName !== old && ownName !== name) {
      // A class that is gone takes the user's name, so that the drop meets the navigations to it.
      if (names.nameNow(names.before.classNamed(old))) user.symbols.set(ownName, name);
      else renameSymbol(old, ownName);
    }
    // The old name may have gone to a class of the user's own.
    const files = ownName === old ? [] : [entity.user.classFile, ...code.ownPaths().map(code.onDisk)];
    if (
      entity.user.declaration?.name !== old &&
      files.some((file) => file?.classes.some((one) => one.name === old))
    )
      user.symbols.delete(old);

    for (const object of names.before.membersOf(id)) {
      const next = members.get(object.name);
      const subject = `${name}.${next ?? object.name}`;
      const isByUser = next === (own.inMapping.get(object.name) ?? own.inClass.get(object.name));
      if (next !== undefined) changes.push(renamedLine(subject, object.name, isByUser));
      else if (object.kind === "column" && columns.has(object.key.slice(1)))
        changes.push({ kind: "changed", subject, detail: `column renamed from ${object.key.slice(1)}` });
    }
    const oldTable = entity.base.mapping?.table?.text;
    const table = new Map(newTable && oldTable ? [[oldTable, newTable]] : []);
    const inUser = {
      inClass: fromUserNames(members, own.inClass, namesOf(entity.user.declaration?.members)),
      inMapping: fromUserNames(members, own.inMapping, namesOf(entity.user.mapping?.members)),
    };
    if (members.size + columns.size + table.size + inUser.inClass.size + inUser.inMapping.size === 0)
      continue;
    base.entities.set(old, { inClass: members, inMapping: members, columns, table });
    user.entities.set(old, { ...inUser, columns, table });
    user.entities.set(ownName, mustGet(user.entities, old));
  }
  return { base, user, classes, changes };
}

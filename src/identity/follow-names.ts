import type { Catalog } from "../catalog/catalog.js";
import { tableId } from "../catalog/table-id.js";
import { memoize, once } from "../collections/memoize.js";
import type { Warning } from "../diagnostics/warning.js";
import type { Entity } from "../model/entity.js";
import type { Model } from "../model/model.js";
import type { KeptNames } from "../normalize/kept-names.js";
import type { Conflict } from "../sync/sync-plan.js";
import type { AbsentObject } from "./absent-objects.js";
import { baseClassFinder } from "./adopted-ways.js";
import { namesOf } from "./code-file.js";
import { disagreements, strayWarning } from "./disagreements.js";
import { memberRenames, type MemberRenames } from "./editor-renames.js";
import type { FolderCode, TrackedEntity } from "./folder-code.js";
import {
  afterRenames,
  keptAfterRenames,
  keptWithChosen,
  NamedObjects,
  type ChosenName,
  type NamedObject,
  type SchemaRenames,
} from "./named-objects.js";
import { findOwnClasses, matchOwnMembers, type OwnCode } from "./own-code.js";
import type { StatedRenames } from "./renames/evidence.js";
import { findSchemaRenames } from "./renames/schema-renames.js";

interface Built {
  readonly model: Model;
  readonly kept: KeptNames;
}

export interface NamingInput<Result extends Built> {
  readonly code: FolderCode;
  readonly catalog: Catalog;
  /** The names of the last run, and the model that they give. */
  readonly kept: KeptNames | undefined;
  readonly first: Result;
  readonly absent: readonly AbsentObject[];
  readonly build: (kept: KeptNames) => Promise<Result>;
  readonly stated: StatedRenames;
  /** Whether a class and its mapping are in two files. */
  readonly isSplit: boolean;
  readonly adopt: boolean;
  /** Whether new classes follow those that the user wrote. */
  readonly isAdopted: boolean;
}

/** The model under the user's names, and what became of each name of the last run. */
export interface FollowedNames<Result extends Built = Built> {
  readonly built: Result;
  readonly before: NamedObjects;
  /** What was gone in the last run. Some of it may be back. */
  readonly absent: readonly AbsentObject[];
  /** Undefined for an object that is gone. */
  readonly nameNow: (object: NamedObject | undefined) => string | undefined;
  readonly schemaRenames: SchemaRenames;
  readonly renamesIn: (className: string) => MemberRenames;
  /** The classes that the user wrote, and the members that the user added to generated classes, under the user's names. */
  readonly ownClasses: readonly OwnCode[];
  readonly ownMembers: readonly OwnCode[];
  /** New entities that are to extend a base class of the user's, each with its members and a class that does. */
  readonly heirs: readonly OwnCode[];
  readonly conflicts: readonly Conflict[];
  readonly warnings: readonly Warning[];
}

/** The user's name for a class, which its declaration or its mapping may be the first to have. */
export function userClassName({ name, user }: TrackedEntity): string {
  return (
    [user.declaration?.name, user.mapping?.className].find((one) => one !== undefined && one !== name) ?? name
  );
}

function renamedByUser(
  entity: TrackedEntity,
  renames: MemberRenames,
  before: NamedObjects,
  now: (object: NamedObject | undefined) => NamedObject | undefined,
): ChosenName[] {
  const path = entity.user.classFile?.path ?? entity.user.mappingFile?.path ?? "";
  const ofClass = before.classNamed(entity.name);
  const members = [...renames.inClass, ...renames.inMapping].map(
    ([old, name]) => [before.member(ofClass?.table, old), name] as const,
  );
  return [[ofClass, userClassName(entity)] as const, ...members].flatMap(([old, name]) => {
    const object = now(old);
    return old && object && name !== old.name ? { object, name, path, file: before.fileOf(old) } : [];
  });
}

/** A name of the user's that the model could not take would be undone. */
function refusals(chosen: readonly ChosenName[], result: NamedObjects): Conflict[] {
  const conflicts = chosen.flatMap(({ object, name, path }) => {
    const given = result.find(object)?.name;
    if (given === name || given === undefined) return [];
    const isRival = chosen.some((other) => other.object === object && other.name === given);
    const why =
      object.chosenBy === "config"
        ? `the config calls it ${given}. Change the name there too`
        : isRival
          ? `also ${given}. Give it one name in the class and its mapping`
          : "the language, the ORM or other generated code needs that name. Choose another";
    return { path, reason: `You call ${object.name} ${name}, but ${why}.` };
  });
  return [...new Map(conflicts.map((conflict) => [conflict.reason, conflict])).values()];
}

/** Works out which table, column or foreign key each class and member maps, and gives the model the user's names. */
export async function followNames<Result extends Built>(
  input: NamingInput<Result>,
): Promise<FollowedNames<Result>> {
  const { code, catalog, first, build } = input;
  const before = new NamedObjects(input.kept);
  const touched = code.touchedEntities();
  const classNames = new Map(touched.map((entity) => [entity.name, userClassName(entity)]));
  const tables = new Map(catalog.tables.map((table) => [tableId(catalog, table), table]));
  const renamesIn = memoize((name: string): MemberRenames => {
    if (!classNames.has(name)) return { inClass: new Map(), inMapping: new Map() };
    const columns = tables.get(before.classNamed(name)?.table ?? "")?.columns ?? [];
    return memberRenames(
      code.entity(name),
      columns.map((column) => column.name),
      classNames,
    );
  });

  // What the database renamed.
  const evidence = { ...input, model: first.model, before, after: new NamedObjects(first.kept), renamesIn };
  const schemaRenames = findSchemaRenames(evidence);
  const hasRenames = schemaRenames.tables.size + schemaRenames.columns.size > 0;
  const kept = hasRenames ? keptAfterRenames(input.kept, schemaRenames) : input.kept;
  const second = hasRenames && kept ? await build(kept) : first;
  const current = second === first ? evidence.after : new NamedObjects(second.kept);
  const now = (object: NamedObject | undefined): NamedObject | undefined =>
    object && current.find(afterRenames(object, schemaRenames));

  // What the user wrote before it was generated.
  const entities = new Map(second.model.entities.map((entity) => [entity.name, entity]));
  const entityNow = (name: string): Entity | undefined =>
    entities.get(now(before.classNamed(name))?.name ?? name);
  const recorded = new Set([...code.paths.keys()].map(entityNow));
  const classes = findOwnClasses(code, second.model, (entity) => !recorded.has(entity), input.isSplit);
  const additions = touched.flatMap(({ name, base, user }): OwnCode | [] => {
    const generated = new Set([...namesOf(base.mapping?.members), ...renamesIn(name).inMapping.values()]);
    const members = user.mapping?.members.filter((member) => !generated.has(member.name.text)) ?? [];
    const entity = entityNow(name);
    return entity && members.length > 0 ? { entity, code: user, members } : [];
  });
  const examples = [
    ...classes.found,
    ...touched.flatMap(({ name, user }) =>
      [entityNow(name) ?? []].flat().map((entity) => ({ entity, code: user })),
    ),
  ];
  const newcomers = second.model.entities.filter(
    (entity) => input.isAdopted && !recorded.has(entity) && !examples.some((one) => one.entity === entity),
  );
  const baseClassFor = once(() => baseClassFinder(code, examples));
  const heirs = newcomers.flatMap((entity) => baseClassFor()(entity) ?? []);
  const byUserName = new Map([
    ...[...classNames].map(([name, own]) => [own, entityNow(name)] as const),
    ...classes.found.map(({ entity, code: own }) => [own.declaration?.name, entity] as const),
  ]);
  const matches = matchOwnMembers(
    [...classes.found, ...additions, ...heirs],
    (name) => byUserName.get(name) ?? entityNow(name),
  );
  const known = new Set(before.all.map(now));
  const isNew = (own: OwnCode, name: string | undefined): boolean =>
    name !== undefined &&
    (classes.found.includes(own) || !known.has(current.member(own.entity.tableId, name)));
  const written = [...matches].flatMap(([own, names]) => {
    const { tableId: table, name: className } = own.entity;
    const pairs = [...names]
      .filter(([, name]) => isNew(own, name))
      .map(([member, name]) => [current.member(table, name), member.name.text] as const);
    const ofClass = classes.found.includes(own)
      ? [[current.classNamed(className), own.code.declaration?.name ?? className] as const]
      : [];
    return [...ofClass, ...pairs].flatMap(([object, name]) =>
      object ? { object, name, path: own.code.mappingFile?.path ?? "" } : [],
    );
  });

  const chosen = [
    ...touched.flatMap((entity) => renamedByUser(entity, renamesIn(entity.name), before, now)),
    ...written,
  ];
  // What comes back gets the user's name again, unless that has gone to something else since.
  const returned = input.absent.flatMap((absent): ChosenName | [] => {
    const { name, file, chosenBy } = absent;
    const object = chosenBy === "user" ? now(absent) : undefined;
    if (!object || known.has(object) || chosen.some((one) => one.object === object)) return [];
    const holder = current.holderOf(name, object);
    return holder && known.has(holder) ? [] : { object, name, file, path: "" };
  });
  const free = [...returned, ...chosen].filter(({ object }) => object.chosenBy !== "config");
  const built = free.length > 0 ? await build(keptWithChosen(kept, current, free)) : second;
  const result = built === second ? current : new NamedObjects(built.kept);
  const finalEntities = new Map(built.model.entities.map((entity) => [entity.name, entity]));
  function underFinalNames(own: OwnCode): OwnCode {
    const object = current.classNamed(own.entity.name);
    const entity = finalEntities.get((object && result.find(object)?.name) ?? "") ?? own.entity;
    return {
      ...own,
      entity,
      members: own.members.filter((member) => isNew(own, matches.get(own)?.get(member))),
    };
  }

  return {
    built,
    before,
    absent: input.absent,
    nameNow: (object) => object && result.find(afterRenames(object, schemaRenames))?.name,
    schemaRenames,
    renamesIn,
    ownClasses: classes.found.map(underFinalNames),
    heirs: heirs.map(underFinalNames),
    ownMembers: additions.map(underFinalNames),
    conflicts: [...schemaRenames.conflicts, ...classes.conflicts, ...refusals(chosen, result)],
    warnings: [
      ...classes.found.flatMap((own) => disagreements(own, matches.get(own), catalog)),
      ...(input.adopt ? classes.strays.map((mapping) => strayWarning(mapping, built.model)) : []),
    ],
  };
}

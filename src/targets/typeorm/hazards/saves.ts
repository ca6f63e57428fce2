// Relations through which a save would write something else than was meant.
import type { Table } from "../../../catalog/table.js";
import type { Property } from "../../../model/entity.js";
import { referencesOf, type KeyNavigation } from "../../../model/navigation.js";
import type { Database } from "../../../catalog/catalog.js";
import { endsOf } from "./ends.js";
import type { Finder, Refusal } from "./hazard.js";
import { mismatchOf } from "./joins.js";

type Fault = readonly [Refusal, string] | undefined;

/** SQLite checks foreign keys only when asked to, and MySQL loads a dump without checking them. */
function mayDangle({ foreignKey }: KeyNavigation, { engine }: Database): boolean {
  return /sqlite|mysql/.test(engine) || !foreignKey || foreignKey.unverified === true;
}

/** Why a plain save of ordinary values would harm a row through the relation, and how much must be refused. */
function faultOfShape(columns: readonly Property[], isShared: boolean): Fault {
  if (new Set(columns.map(({ nullable }) => nullable)).size > 1)
    return ["needsGeneratedSource", "is optional but has a required column"];
  if (columns.length > 1 && columns.some(({ primary }) => primary))
    return ["needsGeneratedSource", "has several columns, and shares some with the key"];
  return isShared ? ["writesNeedGeneratedSource", "shares a column with another relation"] : undefined;
}

/** TypeORM writes a navigation that was loaded as null. */
function faultOfNull({ foreignKey, required }: KeyNavigation, table: Table): Fault {
  if (required) return undefined;
  if (!foreignKey || foreignKey.unverified)
    return ["writesNeedGeneratedSource", "may name a row that is not there"];
  const isWatched = table.hasUpdateTrigger === true || table.systemVersioned === true;
  return isWatched
    ? ["writesNeedGeneratedSource", "would be written unchanged, which the server records"]
    : undefined;
}

/** A short list of codes or a part of a composite key, which often starts at 0. */
function isNumberedByHand({ column }: Property, isPart: boolean): boolean {
  const types = isPart ? /^(tiny|small|medium|big)?int(eger)?$/ : /^(tiny|small)int/;
  return !column.identity && column.default?.kind !== "sequence" && types.test(column.type.name);
}

export const harmfulSaves: Finder = function* ({ entity, relations }, context) {
  const family = context.index.tableFamily(context.index.tableParent(entity) ?? entity);
  const joined = family.flatMap(referencesOf).flatMap(({ columns }) => columns.map(({ column }) => column));
  const isShared = ({ column }: Property): boolean =>
    joined.indexOf(column.name) !== joined.lastIndexOf(column.name);
  for (const { navigation, options } of relations.filter((one) => one.navigation.owner)) {
    // Even with no fault, TypeORM writes a navigation that it loaded over a foreign key that was changed.
    const isWritten = navigation.kind !== "many-to-many" && !entity.readOnly;
    yield isWritten ? {} : { isGeneral: true };
    if (!isWritten) continue;
    const name = `${entity.name}.${navigation.name}`;
    const ends = endsOf(navigation, entity, context);
    const columns = ends.map(([own]) => own.property);
    const ofShape = faultOfShape(columns, options.persistence === false || columns.some(isShared));
    const fault = ofShape ?? faultOfNull(navigation, entity.table);
    if (fault) {
      yield {
        because: ofShape && `its relation ${navigation.name} ${ofShape[1]}`,
        column: (columns.find(({ primary }) => !primary) ?? columns[0])?.column.name,
        guard: [fault[0], `${name} ${fault[1]}`],
      };
    }
    // TypeORM takes the id from the loaded navigation, finds no such row, and inserts it again.
    if (ends.some((pair) => pair[0].property.primary && mismatchOf(pair, context.orm) === "digits"))
      yield { because: `its key has another integer type than ${navigation.target}'s` };
    for (const [own, other] of fault ? [] : ends) {
      if (isNumberedByHand(other.property, ends.length > 1))
        yield {
          column: own.property.column.name,
          guard: ["zeroNeedsGeneratedSource", `${name} has a key of 0`],
        };
    }
    // A save would clear a foreign key whose navigation was loaded as null. TypeORM then has no value for the column.
    // One of several columns loads so as soon as another is null.
    const mayLoadAsNull = mayDangle(navigation, context.orm.database) || columns.length > 1;
    const cleared = mayLoadAsNull && columns.find(({ nullable }) => nullable);
    if (cleared) yield { column: cleared.column.name, guard: ["mayNameNoRow", name] };
  }
};

export const innerJoins: Finder = function* ({ entity }, { orm }) {
  if (orm.legacy || entity.readOnly) return;
  if (referencesOf(entity).some((one) => one.required && mayDangle(one, orm.database))) yield {};
};

// TypeORM finds the row of an object by the key that the object has now. This stops it where that is another row, or none.
import type { EntityMetadata, ObjectLiteral } from "typeorm";
import { original, type Mapping } from "./correct.js";

type Key = readonly (string | null | undefined)[];

function keyOf({ primaryColumns }: EntityMetadata, row: ObjectLiteral): Key {
  return primaryColumns.map((column) => {
    const value = column.getEntityValue(row);
    if (value === null || value === undefined) return value;
    if (value instanceof Date) return String(value.getTime());
    // To TypeORM, 1 and "1" are two keys.
    return value instanceof Uint8Array ? value.join() : `${typeof value} ${value}`;
  });
}

/** Before a loaded object is saved or removed, throws the fault that `faultOf` finds with its key. */
function checkKeys(
  { dataSource, entities }: Mapping,
  faultOf: (name: string, loaded: Key, current: Key) => string | false,
): void {
  const keys = new WeakMap<ObjectLiteral, Key>();
  dataSource.subscribers.push({
    afterLoad(row: ObjectLiteral, event) {
      // With `loadRelationIds`, TypeORM announces each bare id as a row too.
      if (typeof row === "object" && event && entities.has(event.metadata))
        keys.set(row, keyOf(event.metadata, row));
    },
    afterInsert: ({ entity }) => void keys.delete(entity),
    afterRemove: ({ entity }) => void keys.delete(entity),
  });
  for (const entity of entities.keys()) {
    // This is the first thing that `save` and `remove` do with each object. `insert` and `update` do not.
    const extract = original(entity, "extractRelationValuesFromEntity");
    entity.extractRelationValuesFromEntity = (row, relations) => {
      const loaded = keys.get(row);
      const fault = loaded && faultOf(entity.name, loaded, keyOf(entity, row));
      if (fault) throw new Error(fault);
      return extract(row, relations);
    };
  }
}

/** A save would insert a copy, or overwrite the row that has the new key. Taking the key away still makes a copy. */
export function refuseKeyChanges(mapping: Mapping): void {
  checkKeys(
    mapping,
    (name, loaded, current) =>
      loaded.some((part, at) => part !== undefined && part !== (current[at] ?? part)) &&
      `The key of a loaded ${name} was changed. Use update(${name}, oldKey, newKey) to change it in the database, ` +
        `or insert to make a copy.`,
  );
}

/** SQLite lets a key be null. TypeORM would insert such a row again on each save, and never remove it. */
export function refuseNullKeys(mapping: Mapping): void {
  checkKeys(
    mapping,
    (name, loaded) =>
      loaded.includes(null) &&
      `This ${name} has null in its key, so its row cannot be found. Use update or delete with a condition.`,
  );
}

import type { EntityMetadata, EventArgs } from "@mikro-orm/core";
import { noteLargeIntegers, refuseRoundedIntegers } from "../values/numbers.js";
import { subscription, type Row } from "./correction.js";

const jsonNames = new WeakMap<EntityMetadata, string[]>();

function jsonNamesOf(meta: EntityMetadata): string[] {
  const names =
    jsonNames.get(meta) ??
    meta.props.filter(({ columnTypes }) => /^jsonb?$/.test(columnTypes?.[0] ?? "")).map(({ name }) => name);
  jsonNames.set(meta, names);
  return names;
}

function noteJson({ meta, entity }: EventArgs<Row>): void {
  for (const name of jsonNamesOf(meta)) noteLargeIntegers(entity[name]);
}

function checkJson({ meta, entity, changeSet, em }: EventArgs<Row>): void {
  for (const name of jsonNamesOf(meta)) {
    if (changeSet && !(name in changeSet.payload)) continue;
    // No event tells of what a refresh has read, but the snapshot has it.
    const loaded = changeSet?.originalEntity?.[name];
    if (loaded != null)
      noteLargeIntegers(meta.properties[name]?.customType?.convertToJSValue(loaded, em.getPlatform()));
    refuseRoundedIntegers(entity[name], `${meta.className}.${name}`);
  }
}

/** Refuses to write an integer beyond 2^53 that was read from JSON, such as a long id, and so was rounded. */
export const roundedJson = subscription({
  onLoad: noteJson,
  beforeCreate: checkJson,
  beforeUpdate: checkJson,
  beforeUpsert: checkJson,
});

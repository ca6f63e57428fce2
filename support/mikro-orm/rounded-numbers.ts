import type { EntityProperty, EventArgs } from "@mikro-orm/core";
import { refuseLargeIntegers } from "../values/numbers.js";
import { subscription, type Row } from "./correction.js";

const hasType = ({ columnTypes }: EntityProperty, pattern: RegExp): boolean =>
  pattern.test(columnTypes?.[0] ?? "");

function checkJson({ meta, entity, changeSet }: EventArgs<Row>): void {
  for (const { name } of meta.props.filter((one) => hasType(one, /^jsonb?$/))) {
    if (!changeSet || name in changeSet.payload)
      refuseLargeIntegers(entity[name], `${meta.className}.${name}`);
  }
}

/** Refuses to write an integer beyond 2^53 in JSON, such as a long id, which was rounded if it was read. */
export const roundedJson = subscription({
  beforeCreate: checkJson,
  beforeUpdate: checkJson,
  beforeUpsert: checkJson,
});

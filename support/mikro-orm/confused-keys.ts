// Keys that MikroORM would take for those of other rows, and that no type mends. Reading one throws.
import type { EntityMetadata, EntityProperty, EventArgs } from "@mikro-orm/core";
import { subscription, type Correction, type Row } from "./correction.js";

/** The properties that show the key and the foreign keys, of those that have at least `size` columns. */
function keyProperties(meta: EntityMetadata, size: number): EntityProperty[] {
  const key = meta.getPrimaryProps().flatMap(({ fieldNames }) => fieldNames);
  const foreignKeys = meta.relations.filter(({ kind, owner }) => owner && kind.endsWith(":1"));
  const columns = [key, ...foreignKeys.map(({ fieldNames }) => fieldNames)]
    .filter(({ length }) => length >= size)
    .flat();
  return meta.props.filter(
    ({ kind, fieldNames }) => kind === "scalar" && columns.includes(fieldNames[0] ?? ""),
  );
}

/** Throws the fault that `faultOf` finds with a part of a loaded key or foreign key of at least `size` columns. */
export function refusingKeys(
  size: number,
  faultOf: (value: unknown, part: EntityProperty) => string | false,
): Correction {
  const parts = new WeakMap<EntityMetadata, EntityProperty[]>();
  return subscription({
    onLoad({ meta, entity }: EventArgs<Row>) {
      if (!parts.has(meta)) parts.set(meta, keyProperties(meta, size));
      for (const part of parts.get(meta) ?? []) {
        const fault = faultOf(entity[part.name], part);
        if (fault) throw new Error(`${meta.className}.${part.name} ${fault}`);
      }
    },
  });
}

/** MikroORM joins the parts of a key with `~~~`, and splits them there. */
export const separatorsInKeys = refusingKeys(
  2,
  (value) =>
    String(value).includes("~~~") && `has "~~~" in it, by which MikroORM parts a key. Use SQL for this row.`,
);

// Keys that MikroORM would take for those of other rows, and that no type mends. Reading one throws.
import type { EntityMetadata, EntityProperty, EventArgs } from "@mikro-orm/core";
import { subscription, type Row } from "./correction.js";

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

/** MikroORM joins the parts of a key with `~~~`, and splits them there. */
export const separatorsInKeys = subscription({
  onLoad({ meta, entity }: EventArgs<Row>) {
    const part = keyProperties(meta, 2).find(({ name }) => String(entity[name]).includes("~~~"));
    if (!part) return;
    throw new Error(
      `${meta.className}.${part.name} has "~~~" in it, by which MikroORM parts a key. Use SQL for this row.`,
    );
  },
});

/** Some programs store SQLite's GUIDs as bytes, which MikroORM would compare as UTF-8 text. */
export const bytesInTextKeys = subscription({
  onLoad({ meta, entity }: EventArgs<Row>) {
    const part = keyProperties(meta, 1).find(
      ({ name, runtimeType }) => runtimeType === "string" && Buffer.isBuffer(entity[name]),
    );
    if (!part) return;
    throw new Error(
      `${meta.className}.${part.name} holds bytes. In Tablewright's config, give its declared type the type "Buffer", ` +
        `as in types: { uniqueidentifier: "Buffer" }.`,
    );
  },
});

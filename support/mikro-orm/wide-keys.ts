import {
  ReferenceKind,
  type EntityMetadata,
  type EntityProperty,
  type MetadataStorage,
} from "@mikro-orm/core";
import {
  isVersion6,
  refusal,
  subscribe,
  type Correction,
  type EntityRef,
  type QueryOptions,
  type Row,
} from "./correction.js";
import { KeyPartType } from "./key-types.js";

const suffix = "$exact";

function isWide(value: unknown): boolean {
  const isInteger = typeof value === "bigint" || typeof value === "number";
  return isInteger && Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER;
}

/** The columns of 64-bit keys, and those that point at one. */
function wideColumns({ props }: EntityMetadata): string[] {
  return props
    .filter(({ kind, owner, formula }) => !formula && (kind === "scalar" || (owner && kind !== "m:n")))
    .filter(({ customType, targetMeta }) =>
      [customType, ...(targetMeta?.getPrimaryProps(true) ?? []).map((key) => key.customType)].some(
        (type) => type instanceof KeyPartType,
      ),
    )
    .flatMap(({ fieldNames }) => fieldNames);
}

/** Selects the column once more under its own name, as text if a double cannot hold it. The driver keeps the last. */
function exactCopy(column: string): EntityProperty {
  const formula = (first: unknown, second: unknown): string => {
    // The table comes first in MikroORM 6, and second in 7.
    const table = isVersion6() ? first : second;
    const value = `${String(table)}.\`${column.replaceAll("`", "``")}\``;
    const limit = Number.MAX_SAFE_INTEGER;
    return `case when typeof(${value}) = 'integer' and ${value} not between -${limit} and ${limit} then cast(${value} as text) else ${value} end`;
  };
  const options = {
    name: column + suffix,
    kind: ReferenceKind.SCALAR,
    type: "unknown",
    fieldNames: [column],
    formula,
  };
  return {
    ...options,
    columnTypes: ["text"],
    persist: false,
    hydrate: false,
    hidden: true,
  } as unknown as EntityProperty;
}

/** SQLite's driver rounds an integer beyond 2^53. A cast in the type would also be in every condition on the key. */
export const wideKeys: Correction = {
  replaces: { driver: ["find", "mapResult"] },
  extend: (Driver) =>
    class extends Driver {
      override setMetadata(metadata: MetadataStorage): void {
        super.setMetadata(metadata);
        // In MikroORM 7, a relation has a copy of its target's metadata. The set grows while it is read.
        const all = new Set<EntityMetadata>(metadata);
        for (const meta of all) {
          for (const { targetMeta } of meta.relations) if (targetMeta) all.add(targetMeta);
          if (!meta.virtual) for (const column of wideColumns(meta)) meta.addProperty(exactCopy(column));
        }
      }

      override find(entity: EntityRef, where: Row, options: QueryOptions = {}): Promise<Row[]> {
        const copies = Object.keys(this.getMetadata().get(entity).properties).filter((one) =>
          one.endsWith(suffix),
        );
        const fields = options.fields && [...options.fields, ...copies];
        return super.find(entity, where, { ...options, fields });
      }

      /** A join that selects only some fields has no exact copy. */
      override mapResult(row: Row, meta: EntityMetadata, ...more: unknown[]): Row | null {
        for (const [alias, value] of Object.entries(row ?? {})) {
          if (typeof value !== "number" || !isWide(value)) continue;
          const column = alias.replace(/^.+?\d__/, "");
          // Only a joined column has a prefix, which does not tell its entity.
          const owners = column === alias ? [meta] : [...this.getMetadata()];
          if (owners.some((owner) => owner && column + suffix in owner.properties)) {
            throw new Error(
              `The driver has rounded the key ${alias}. Load that entity with all of its fields. If the key is a number, give it the type "bigint" in Tablewright's config (mikro-orm-large-integer-key).`,
            );
          }
        }
        return super.mapResult(row, meta, ...more);
      }
    },

  guard: (config) =>
    subscribe(config, {
      onLoad({ meta, entity }) {
        const columns = wideColumns(meta);
        if (
          meta.props.some(
            ({ name, fieldNames }) => isWide(entity[name]) && columns.includes(fieldNames[0] ?? ""),
          )
        ) {
          throw refusal(`The driver has rounded a key of ${meta.className}, which may name another row.`);
        }
      },
    }),
};

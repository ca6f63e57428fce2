import type { EntityMetadata, MetadataStorage } from "@mikro-orm/core";
import { onQuery, refusal, type Correction, type Row } from "./correction.js";

/** PostgreSQL cuts a longer name, and MikroORM then misses the column in the result. */
const maxBytes = 63;

/** A string, which is passed over, or a quoted name. */
const token = /'[^']*'|"((?:[^"]|"")+)"/g;

function replaceLongNames(sql: string, replace: (name: string) => string): string {
  return sql.replace(token, (whole, name: string | undefined) =>
    name !== undefined && Buffer.byteLength(name) > maxBytes && /^select\b/.test(sql)
      ? `"${replace(name)}"`
      : whole,
  );
}

/** Sends short aliases for the joined columns whose own would be too long. */
export const shortAliases: Correction = {
  replaces: { driver: ["mapResult"] },
  extend(Driver) {
    const shortNames = new Map<string, string>();
    const longNames = new Map<string, string>();

    function shorten(name: string): string {
      const short = shortNames.get(name) ?? `long_alias_${shortNames.size}`;
      shortNames.set(name, short);
      longNames.set(short, name.replaceAll('""', '"'));
      return short;
    }

    return class extends Driver {
      override setMetadata(metadata: MetadataStorage): void {
        super.setMetadata(metadata);
        onQuery(this.config, (sql) => replaceLongNames(sql, shorten));
      }

      override mapResult(row: Row, meta: EntityMetadata, ...more: unknown[]): Row | null {
        if (longNames.size === 0) return super.mapResult(row, meta, ...more);
        const entries = Object.entries(row ?? {}).map(([name, value]) => [
          longNames.get(name) ?? name,
          value,
        ]);
        return super.mapResult(row && Object.fromEntries(entries), meta, ...more);
      }
    };
  },

  guard: (config) =>
    onQuery(config, (sql) =>
      replaceLongNames(sql, (name) => {
        throw refusal(`PostgreSQL would cut the alias ${name}, and its value would be lost.`);
      }),
    ),
};

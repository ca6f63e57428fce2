// Types that write a time back exactly as it was stored, so that a key finds its row again.
import { DataTypes, type AbstractDataType, type Model, type ModelStatic } from "sequelize";
import { formatTime, readTime, storedValue, type TimeZone } from "../values/time.js";
import { SqlType } from "./column-types.js";
import { TimeType, zonePattern, type WriteOptions } from "./date-type.js";
import { requireMethods } from "./internals.js";

/** `session` is the zone of Sequelize's `timezone` option. `stated` is for a column that holds a zone itself. */
type ColumnZone = TimeZone | "session" | "stated";

/** The value that the Date was read from, if that means the same in this column. */
function reusableValue(date: Date, zone: ColumnZone): string | number | undefined {
  const stored = storedValue(date);
  if (typeof stored !== "string" || Number.isNaN(date.getTime())) return stored;
  const statesZone = zonePattern.test(stored);
  if (zone === "session" && !statesZone) return stored;
  if (zone === "stated") return statesZone ? stored : undefined;
  return readTime(stored, zone === "local" ? zone : "UTC").getTime() === date.getTime() ? stored : undefined;
}

function newText(date: Date, sql: string, zone: ColumnZone, { field, timezone }: WriteOptions): string {
  const text =
    zone === "session" && timezone !== "+00:00"
      ? DataTypes.DATE().stringify(date, { timezone }).replace(/ \S+$/, "")
      : formatTime(date, zone === "local" ? zone : "UTC");
  switch (field?.Model?.sequelize?.getDialect()) {
    case "postgres":
      return zone === "stated" ? text.replace(/\.\d+/, "$&+00") : text;
    case "mssql":
      return text.replace(" ", "T") + (zone === "stated" ? "Z" : "");
    case "sqlite":
      return text.replace(/\.000$/, "");
    default: {
      // MySQL would round the digits that the column lacks, and the key would then miss its row.
      const digits = Number(/\((\d)\)/.exec(sql)?.[1] ?? 0);
      return text.slice(0, digits === 0 ? 19 : 20 + digits);
    }
  }
}

/** A time, as a Date. One that was read keeps its microseconds and its spelling until it is changed. */
export function timeType(sql: string, zone: ColumnZone): AbstractDataType {
  const toDate = (value: unknown): Date => (value instanceof Date ? value : new Date(value as string));
  function toText(value: unknown, options: WriteOptions): string | number {
    const date = toDate(value);
    return reusableValue(date, zone) ?? newText(date, sql, zone, options);
  }
  const type = zone === "stated" ? new SqlType(sql, toText) : new TimeType(sql, toText);
  // Sequelize calls these two when an attribute is set.
  return Object.assign(type, {
    _sanitize(value: unknown, options?: { raw?: boolean }): unknown {
      const isTime = value && !options?.raw && !Number.isNaN(toDate(value).getTime());
      return isTime ? toDate(value) : value;
    },
    _isChanged(value: unknown, old: unknown): boolean {
      if (!(value instanceof Date && old instanceof Date)) return value !== old;
      const stored = storedValue(value);
      const isOtherText = stored !== undefined && stored !== storedValue(old);
      return isOtherText || !Object.is(value.getTime(), old.getTime());
    },
  });
}

/**
 * For a model with a time or a `bit` in its key. `save` and `increment` would hand the value to the driver past its
 * type, and so pick another row or none. `findByPk` would refuse a Date.
 */
export function findByStoredKey(model: ModelStatic<Model>): void {
  requireMethods("findByStoredKey", model.prototype, "where");
  const { findByPk } = model;
  const where = model.prototype.where as (this: Model, ...args: unknown[]) => Record<string, unknown>;
  const { timezone } = (model.sequelize as unknown as { options: { timezone: string } }).options;
  const attributes = Object.values(model.getAttributes());
  Object.assign(model.prototype, {
    where(this: Model, ...args: unknown[]): object {
      const key = where.apply(this, args);
      for (const [name, value] of Object.entries(key)) {
        const field = attributes.find((attribute) => attribute.field === name);
        if (field?.type instanceof SqlType && value)
          key[name] = field.type.stringify(value, { field, timezone });
      }
      return key;
    },
  });
  Object.assign(model, {
    findByPk(this: ModelStatic<Model>, key: unknown, options?: object): Promise<Model | null> {
      return key instanceof Date
        ? this.findOne({ ...options, where: { [this.primaryKeyAttribute]: key } })
        : findByPk.call(this, key as string, options);
    },
  });
}

import type { Column, ColumnDefault } from "../../../catalog/column.js";
import { unlessEmpty, type Options } from "../../../render/literal.js";
import { constantAs } from "../../shared/constants.js";
import { isWanted, type OrmProfile } from "../orm-profile.js";
import { isBefore71 } from "../releases.js";
import { isNumbered, type MappedType } from "../types/mapped-type.js";

/** PostgreSQL prints -1 as `'-1'::integer`, on which MikroORM's schema diff fails. */
function plainNumber(initial: ColumnDefault | undefined): ColumnDefault | undefined {
  if (initial?.kind !== "literal" || !initial.sql.endsWith("'::integer")) return initial;
  return { ...initial, sql: initial.value, form: "number" };
}

function plainDefault(initial: ColumnDefault, valueType: string): Options[string] {
  if (initial.kind !== "literal") return undefined;
  const { value, form } = initial;
  if (valueType === "boolean") return /^(true|false|0|1)$/i.test(value) ? /true|1/i.test(value) : undefined;
  if (valueType === "number")
    return form === "number" && String(Number(value)) === value ? Number(value) : undefined;
  // MikroORM puts quotes around a string and escapes nothing.
  return valueType === "string" && form === "string" && !/['\\\p{C}]/u.test(value) ? value : undefined;
}

/** SQLite cannot leave out a column for one row of a batch, so MikroORM sends the mapping's default, or else null. */
export function sendsDefaults(orm: OrmProfile): boolean {
  return orm.database.engine === "sqlite" && !isWanted("batchInserts", orm);
}

function defaultOptions(column: Column, type: MappedType, orm: OrmProfile): Options {
  const initial = plainNumber(column.default);
  if (column.generated || isNumbered(column, orm.database)) return {};
  // With a default of any kind MikroORM lets the column be left out, and reads back what the database put there.
  if (initial?.kind === "unknown" || (!initial && column.type.domain?.hasDefault))
    return { defaultRaw: "null" };
  if (!initial || (initial.kind === "null" && !initial.sql.includes("::"))) return {};
  const isSent = sendsDefaults(orm);
  const value = isSent || typeof type.type === "string" ? plainDefault(initial, type.valueType) : undefined;
  if (value !== undefined) return { default: value };
  return {
    default: isSent && initial.kind === "literal" ? constantAs(type.valueType, initial.value) : undefined,
    defaultRaw: initial.sql,
  };
}

/** As MikroORM 7 reads them back. It drops the column and adds it again if the mapping says otherwise. */
function sequenceOptions({ start, increment }: NonNullable<Column["identitySequence"]>): string {
  const options = [
    start !== (increment.startsWith("-") ? "-1" : "1") && `start with ${start}`,
    increment !== "1" && `increment by ${increment}`,
  ];
  return ` (${options.filter(Boolean).join(" ")})`;
}

function generatedOption(
  { identity, identitySequence, generated }: Column,
  { database, major }: OrmProfile,
): string | undefined {
  if (generated?.expression !== undefined) {
    const storage = database.engine === "mssql" ? ["", " persisted"] : [" virtual", " stored"];
    return `(${generated.expression})${storage[Number(generated.stored)]}`;
  }
  if (database.engine !== "postgres" || (identity !== "always" && identity !== "by-default"))
    return undefined;
  const sequence = identitySequence && major > 6 ? sequenceOptions(identitySequence) : "";
  return `${identity === "always" ? "identity" : "by default as identity"}${sequence}`;
}

/** Whether MikroORM reads another default than the column has, and would take that for a change. */
export function isDefaultMisread(column: Column, { database }: OrmProfile): boolean {
  const { default: initial, type } = column;
  if (initial?.kind === "sequence") return !isNumbered(column, database);
  if (database.engine !== "mysql" || !initial) return false;
  // MySQL lists a literal without its quotes, which MikroORM puts back only around plain text.
  if (database.product !== "MySQL" || initial.kind !== "literal" || initial.form === "boolean") return false;
  return /time|date|set|year|binary|bit/.test(type.name) || /['\\]/.test(initial.value);
}

export function ignoredChanges(type: boolean, initial: boolean): Options[string] {
  return unlessEmpty([...(type ? ["type"] : []), ...(initial ? ["default"] : [])]);
}

/** What the property that writes a column says about it, beside its type, whether it is a scalar or a relation. */
export function columnOptions(column: Column, type: MappedType, orm: OrmProfile): Options {
  const { engine } = orm.database;
  const initial = defaultOptions(column, type, orm);
  return {
    default: initial["default"],
    defaultRaw: initial["defaultRaw"],
    generated: generatedOption(column, orm),
    extra: column.onUpdate && `on update ${column.onUpdate}`,
    collation: isBefore71(orm) ? undefined : column.collation,
    comment: engine === "sqlite" ? undefined : column.comment,
  };
}

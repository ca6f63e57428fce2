import { canBeNull, type Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";
import type { Entity, Property } from "../../model/entity.js";
import type { Options, Value } from "../../render/literal.js";
import { unless } from "../shared/statements.js";
import type { MappedType, OrmProfile } from "./dialects/dialect.js";
import { dialects } from "./dialects/dialects.js";
import { mysqlExpression } from "./dialects/mysql.js";
import type { ColumnMapping } from "./mapping.js";
import type { MappingContext } from "./context.js";
import { gainsDefault, roleMisreading, roleOptions } from "./roles.js";

/** Only the options that are set. Most are not, and small objects are much faster to copy and to print. */
function merged(parts: readonly (Options | undefined)[]): Options {
  const options: Record<string, Value> = {};
  for (const part of parts) {
    for (const key in part) {
      const value = part[key];
      if (value !== undefined) options[key] = value;
    }
  }
  return options;
}

/** Printed as the constant in `enums.ts` where the property has one. */
function enumOptions({ name, type }: Column, mapped: MappedType, table: Table): Options | undefined {
  if (mapped.type !== "enum" && mapped.type !== "set") return undefined;
  return { enum: type.values, enumName: unless(type.enum?.name, `${table.name}_${name.toLowerCase()}_enum`) };
}

function computedOptions({ generated }: Column, { database }: OrmProfile): Options | undefined {
  if (!generated) return undefined;
  // TypeORM refuses a virtual generated column on PostgreSQL.
  const asExpression = generated.stored || database.engine !== "postgres" ? generated.expression : undefined;
  const generatedType = asExpression !== undefined && generated.stored ? "STORED" : undefined;
  return { asExpression, generatedType, insert: false, update: false };
}

/** The options of a class that TypeORM's migrations never look at: only what reading needs. */
function describeReadOnly(property: Property, type: MappedType, table: Table): ColumnMapping {
  const options = {
    type: type.type,
    name: unless(property.column.name, property.name),
    ...enumOptions(property.column, type, table),
    ...type.reading,
    nullable: (property.nullable && !property.primary) || undefined,
    select: property.hidden ? false : undefined,
  };
  return { property, type, options, needsCorrection: false };
}

/** A fault that is not of the column's type or default, which the dialect knows about. */
function otherMisreading(
  column: Column,
  table: Table,
  { indexedColumns }: MappingContext,
): string | undefined {
  if (column.default?.kind === "unknown") return "a default that could not be read";
  const hasNamesake = table.indexes.some(
    ({ constraint, name, parts }) =>
      constraint &&
      parts.length === 1 &&
      parts[0]?.column === column.name &&
      (indexedColumns.get(name)?.size ?? 0) > 1,
  );
  return hasNamesake ? "a unique constraint whose name another schema has too" : undefined;
}

export function describeColumn(
  property: Property,
  { table, readOnly }: Entity,
  context: MappingContext,
  primaryKeyName: string | undefined,
): ColumnMapping {
  const { orm } = context;
  const { column } = property;
  const { engine } = orm.database;
  const dialect = dialects[engine];
  const type = dialect.typeOf(property, orm);
  if (readOnly) return describeReadOnly(property, type, table);
  const { value, generation, needsCorrection = false } = dialect.defaultOf(property, type, table);
  const options = merged([
    { type: type.type, name: unless(column.name, property.name) },
    type.details,
    enumOptions(column, type, table),
    type.reading,
    {
      charset: column.charset,
      collation: column.collation,
      nullable: (canBeNull(column) && !property.primary) || undefined,
      default: value,
      onUpdate: column.onUpdate && mysqlExpression(column.onUpdate),
      // Elsewhere TypeORM neither reads nor writes comments.
      comment: engine === "postgres" || engine === "mysql" ? column.comment : undefined,
      primaryKeyConstraintName: property.primary ? primaryKeyName : undefined,
    },
    computedOptions(column, orm),
    roleOptions(property, orm),
  ]);
  const misreading =
    otherMisreading(column, table, context) ??
    dialect.misreading(property, type, table, orm) ??
    roleMisreading(property, type, orm);
  return {
    property,
    type,
    generation,
    options,
    misreading,
    needsCorrection: needsCorrection || gainsDefault(property, orm),
  };
}

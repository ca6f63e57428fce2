import { canBeNull, type Column } from "../../catalog/column.js";
import type { Check, Table } from "../../catalog/table.js";
import type { Entity } from "../../model/entity.js";
import { referencesOf } from "../../model/navigation.js";
import { splitTopLevel } from "../../sql/brackets.js";
import { tokenize } from "../../sql/tokenize.js";
import { breaksCatalogQuery, unmappedColumn } from "../shared/obstacles.js";
import { periodKey } from "../shared/period-keys.js";
import { checkedEnumsOf } from "./describe/constraints.js";
import { enumChecksOf } from "./describe/enum-checks.js";
import { isNullable } from "./describe/stored-relation.js";
import { isUsableColumnName, schemaOf } from "./names.js";
import type { Stored } from "./plan/bindings.js";
import { isSameList } from "./plan/keys.js";
import type { Plan } from "./plan/plan.js";
import type { OrmProfile } from "./orm-profile.js";
import { isBefore71 } from "./releases.js";

// Each function says what of a table MikroORM's schema diff would change, whatever the mapping says.

function columnObstacle(column: Column, orm: OrmProfile): string | undefined {
  const { name, type, generated } = column;
  if (!isUsableColumnName(name, orm) || /["`]/.test(name)) return `the name of the column ${name}`;
  if (column.invisible) return `the invisible column ${name}`;
  if (generated) return `the generated column ${name}`;
  if (column.default?.kind === "unknown") return `the default of ${name}, which could not be read`;
  // MySQL 8 lists such a default without its brackets.
  const isBracketed = column.default?.kind === "expression" && column.default.sql.startsWith("(");
  if (orm.database.product === "MySQL" && isBracketed) return `the default of ${name}`;
  if (type.zerofill || (type.unsigned && !type.name.endsWith("int"))) return `the type of ${name}`;
  return undefined;
}

/** MikroORM never writes `public` before a name, so its statement would reach the other table. */
function isShadowed({ schema, name }: Table, { database, options }: OrmProfile): boolean {
  const { engine, defaultSchema } = database;
  if (engine !== "postgres" || schema !== "public" || defaultSchema === "public") return false;
  return options.knownTables?.some((one) => one.schema === defaultSchema && one.name === name) ?? false;
}

function primaryKeyObstacle({ primaryKey }: Table, { major }: OrmProfile): string | undefined {
  if (primaryKey?.deferrable) return "a deferrable primary key";
  if (primaryKey?.includedColumns) return "the included columns of its primary key";
  return major > 6 && primaryKey?.parameters ? "the storage parameters of its primary key" : undefined;
}

/** MikroORM 6 reads only a check that PostgreSQL prints in double brackets, as it does an operator's. */
function isOperation({ expression }: Check): boolean {
  const tokens = tokenize(expression, "postgres");
  const operators = ["=", "<", ">", "<>", "<=", ">=", "~", "~*", "~~", "!~", "!~~", "and", "or", "not", "is"];
  return !/^\s*CASE\b/.test(expression) && operators.some((one) => splitTopLevel(tokens, one).length > 1);
}

function checkObstacle(root: Entity, plan: Plan): string | undefined {
  const { orm } = plan;
  if (orm.database.engine !== "postgres") return undefined;
  const enums = checkedEnumsOf(root, plan);
  const misread =
    [...enumChecksOf(root.table, orm)].find(([column]) => !enums.has(column))?.[1].check ??
    root.table.checks.find(
      (check) => check.unverified || check.noInherit || (orm.major === 6 && !isOperation(check)),
    );
  return misread && `the check ${misread.name}`;
}

/** A relation of several columns gives them all one nullability, and no default or comment. */
function fitsColumns(binding: Stored): boolean {
  const isBare = (column: Column): boolean =>
    !column.default && !column.identity && !column.comment && !column.collation;
  return (
    binding.columns.length === 1 ||
    (binding.columns.every(({ column }) => isBare(column)) &&
      binding.own.every(({ column }) => canBeNull(column) === isNullable(binding)))
  );
}

/** It also gives them one signedness, and its times one precision. */
function hasOneSize({ columns }: Stored): boolean {
  const types = columns.map(({ column }) => column.type);
  const precisions = new Set(types.filter(({ name }) => /time/.test(name)).map(({ precision }) => precision));
  return new Set(types.map(({ unsigned }) => unsigned === true)).size === 1 && precisions.size <= 1;
}

function foreignKeyObstacle(family: readonly Entity[], plan: Plan): string | undefined {
  const { database } = plan.orm;
  const described = new Set<string | undefined>();
  for (const navigation of family.flatMap(referencesOf)) {
    const { foreignKey, name } = navigation;
    const binding = plan.stored.get(navigation);
    if (binding && !(fitsColumns(binding) && hasOneSize(binding))) return `the columns of ${name}`;
    // It gives a relation's column no labels, and takes that for a change.
    if (database.engine === "mysql" && binding?.columns.some(({ column }) => column.type.name === "enum"))
      return `the enum in the foreign key of ${name}`;
    // It also sees the copy of the constraint for each partition.
    if (
      foreignKey &&
      isBefore71(plan.orm) &&
      plan.index.entity(navigation.target).table.kind === "partitioned"
    )
      continue;
    const columns = binding?.columns.map(({ column }) => column.name) ?? [];
    const isLocal = foreignKey && (database.engine !== "mysql" || !schemaOf(foreignKey.target, database));
    if (
      isLocal &&
      foreignKey.onDelete &&
      !foreignKey.setsSomeColumns &&
      isSameList(columns, foreignKey.columns)
    )
      described.add(foreignKey.name);
  }
  const missing = family[0]?.table.foreignKeys.find(({ name }) => !described.has(name));
  return missing && `the foreign key ${missing.name}`;
}

/** MikroORM takes a discriminator for an enum, and lets each column of a subclass be null. */
function hierarchyObstacle(root: Entity, subclasses: readonly Entity[], plan: Plan): string | undefined {
  const { inheritance, properties } = root;
  if (plan.parents.has(root.name)) return "the foreign key to its base";
  if (inheritance?.strategy !== "table-per-hierarchy") return undefined;
  const column = properties.find(({ name }) => name === inheritance.discriminator)?.column;
  const isEnum = column && (column.type.name === "enum" || checkedEnumsOf(root, plan).has(column.name));
  if (!isEnum) return "a discriminator that is no enum";
  const required = subclasses.flatMap((one) => one.properties).find((one) => !canBeNull(one.column));
  return required && `the required column ${required.column.name} of a subclass`;
}

export function obstacleOf(root: Entity, plan: Plan): string | undefined {
  const { table } = root;
  const { orm } = plan;
  if (table.kind === "foreign") return "a foreign table";
  if (table.inherits) return "a child by INHERITS";
  if (root.keySource !== "primary-key") return "a table with no primary key";
  const isOddName = breaksCatalogQuery(table) || table.name === "mikro_orm_migrations";
  if (plan.keys.of(root).length === 0 || isOddName) return "its name or that of its key";
  if (orm.database.engine === "mysql" && schemaOf(table, orm.database)) return "a table of another database";
  if (isShadowed(table, orm)) return "a table of public whose name the default schema has too";
  if (table.systemVersioned) return "system versioning";
  if (plan.owners.get(root)?.length) return "the columns of a polymorphic relation";
  const family = plan.index.tableFamily(root);
  const properties = family.flatMap((entity) => entity.properties);
  for (const column of table.columns) {
    const leftOut = unmappedColumn(column, properties);
    if (leftOut) return leftOut;
    if (column.identity === "auto-increment" && !isSameList([column.name], table.primaryKey?.columns ?? [])) {
      return `the numbering of ${column.name}`;
    }
    // Such a key is on a prefix, which MikroORM 7 would take for another key.
    const isPrefix = orm.database.engine === "mysql" && /(text|blob)$/.test(column.type.name);
    if (orm.major > 6 && isPrefix && table.primaryKey?.columns.includes(column.name))
      return `the prefix of ${column.name} in its key`;
    const obstacle = columnObstacle(column, orm);
    if (obstacle) return obstacle;
  }
  return (
    periodKey(table) ??
    primaryKeyObstacle(table, orm) ??
    checkObstacle(root, plan) ??
    foreignKeyObstacle(family, plan) ??
    hierarchyObstacle(root, family.slice(1), plan)
  );
}

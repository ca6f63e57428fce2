import { hasPlainColumns, type ForeignKey, type Index, type Table } from "../../catalog/table.js";
import type { Entity } from "../../model/entity.js";
import { referencesOf } from "../../model/navigation.js";
import { actionOptions, constraintOf, deferrableOption } from "./describe-relation.js";
import type { Constraints } from "./mapping.js";
import type { MappingContext } from "./context.js";

export interface TableConstraints {
  /** For each class of the table. A constraint goes on the first that has all of its columns. */
  readonly byClass: ReadonlyMap<Entity, Constraints>;
  /** Those that cannot be declared, and that TypeORM would therefore drop. */
  readonly undeclared: readonly string[];
}

interface Holder {
  readonly entity: Entity;
  readonly properties: string[];
}

function holderOf(
  root: Entity,
  columns: readonly (string | undefined)[],
  { index }: MappingContext,
): Holder | undefined {
  for (const entity of index.tableFamily(root)) {
    const properties = columns.flatMap((column) => {
      const property = column === undefined ? undefined : index.propertyOfColumn(entity, column);
      return property ? [property.name] : [];
    });
    if (properties.length === columns.length) return { entity, properties };
  }
  return undefined;
}

/** Whether TypeORM's options say all that there is to the index, and TypeORM finds it in the database. */
export function isExpressible(index: Index, { constraintNames, orm }: MappingContext): boolean {
  const { parts, method, unusable } = index;
  const methods = orm.database.engine === "mysql" ? /^(fulltext|spatial)$/ : /^gist$/;
  return (
    hasPlainColumns(index) &&
    new Set(parts.map(({ column }) => column)).size === parts.length &&
    (method === undefined || methods.test(method)) &&
    !(unusable || constraintNames.has(index.name))
  );
}

/** On MySQL, TypeORM loses track of a column's uniqueness if one unique index on it is unmanaged or has a namesake. */
function confusesUniqueness(index: Index, table: Table, context: MappingContext): boolean {
  const [part, ...more] = index.parts;
  if (context.orm.database.engine !== "mysql" || !index.unique || more.length > 0) return false;
  const hasNamesake = ({ name, parts }: Index): boolean =>
    parts.length === 1 && (context.indexedColumns.get(name)?.size ?? 0) > 1;
  return table.indexes
    .filter(({ unique, parts }) => unique && parts.some(({ column }) => column === part?.column))
    .some((other) => hasNamesake(other) || !isExpressible(other, context));
}

function identityOf({ name, columns, target, targetColumns }: ForeignKey): string {
  return [name, target.schema, target.name, ...columns, ...targetColumns].join("\0");
}

function foreignKeysApart(root: Entity, context: MappingContext): ForeignKey[] {
  const onRelations = context.index
    .tableFamily(root)
    .flatMap((entity) => referencesOf(entity).flatMap((one) => constraintOf(one, entity, context) ?? []));
  const declared = new Set(onRelations.map(identityOf));
  return root.table.foreignKeys.filter((key) => !declared.has(identityOf(key)));
}

export function describeConstraints(root: Entity, context: MappingContext): TableConstraints {
  const { table } = root;
  const byClass = new Map<Entity, Constraints>();
  const undeclared: string[] = [];
  function on(entity: Entity): Constraints {
    const known = byClass.get(entity) ?? {
      indices: [],
      uniques: [],
      checks: [],
      exclusions: [],
      foreignKeys: [],
    };
    byClass.set(entity, known);
    return known;
  }

  function addIndex(index: Index): void {
    const { name, unique, filter, method } = index;
    const holder = holderOf(
      root,
      index.parts.map(({ column }) => column),
      context,
    );
    if (index.constraint) {
      const options = { deferrable: deferrableOption(index.deferrable) };
      if (holder) on(holder.entity).uniques.push({ name, columns: holder.properties, options });
      else undeclared.push(`the unique constraint ${name ?? "with no name"}`);
    } else if (holder && isExpressible(index, context) && !confusesUniqueness(index, table, context)) {
      const options = {
        unique: unique || undefined,
        fulltext: method === "fulltext" || undefined,
        spatial: method === "spatial" || method === "gist" || undefined,
        where: filter,
      };
      on(holder.entity).indices.push({ name, columns: holder.properties, options });
    } else if (!(
      context.orm.database.engine === "mysql" && table.foreignKeys.some((key) => key.name === name)
    )) {
      // The index that MySQL makes for a foreign key needs no mention.
      on(root).indices.push({ name, options: { synchronize: false } });
    }
  }

  function addForeignKey(key: ForeignKey): void {
    const targetRoot = context.entityOfTable(key.target);
    const holder = holderOf(root, key.columns, context);
    const target = targetRoot && holderOf(targetRoot, key.targetColumns, context);
    if (!holder || !target || key.targetColumns.length !== key.columns.length) {
      undeclared.push(`the foreign key to ${key.target.name}`);
      return;
    }
    on(holder.entity).foreignKeys.push({
      target: target.entity.name,
      columns: holder.properties,
      targetColumns: target.properties,
      options: { name: key.name, ...actionOptions(key) },
    });
  }

  table.indexes.forEach(addIndex);
  foreignKeysApart(root, context).forEach(addForeignKey);
  for (const { name, expression } of table.checks) on(root).checks.push({ name, expression });
  for (const { name, definition } of table.exclusions ?? []) {
    on(root).exclusions.push({ name, expression: definition });
  }
  return { byClass, undeclared };
}

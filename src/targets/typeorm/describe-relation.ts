import type { Database } from "../../catalog/catalog.js";
import type { Deferrable, ForeignKey, ReferentialAction, Table } from "../../catalog/table.js";
import type { Entity } from "../../model/entity.js";
import type { KeyNavigation, LinkNavigation, LinkSide, Navigation } from "../../model/navigation.js";
import { code, type Options, type Value } from "../../render/literal.js";
import { unless } from "../shared/statements.js";
import type { RelationMapping } from "./mapping.js";
import type { MappingContext } from "./context.js";

export function deferrableOption(deferrable: Deferrable | undefined): string | undefined {
  return deferrable && `INITIALLY ${deferrable.toUpperCase()}`;
}

function actionOption(action: ReferentialAction | undefined): Value | undefined {
  // TypeORM compares and writes `SET DEFAULT`, but its types spell it `DEFAULT`.
  return action === "SET DEFAULT" ? code('"SET DEFAULT" as never') : unless(action, "NO ACTION");
}

export function actionOptions({ onDelete, onUpdate, deferrable }: ForeignKey): Options {
  return {
    onDelete: actionOption(onDelete),
    onUpdate: actionOption(onUpdate),
    deferrable: deferrableOption(deferrable),
  };
}

/** The option that places a table outside the default schema. */
export function schemaOption(table: Table, database: Database, isNeeded = false): Options {
  if (table.schema === database.defaultSchema && !isNeeded) return {};
  return database.engine === "mysql" ? { database: table.schema } : { schema: table.schema };
}

/**
 * The constraint that the relation itself declares. TypeORM gives a one-to-one a unique constraint of its own
 * unless it joins on the key, so there the constraint is declared apart.
 */
export function constraintOf(
  navigation: KeyNavigation,
  entity: Entity,
  context: MappingContext,
): ForeignKey | undefined {
  const { kind, columns, conditions, foreignKey } = navigation;
  const isKey = columns.every(({ column }) => context.index.propertyOfColumn(entity, column)?.primary);
  return conditions.length === 0 && (kind === "many-to-one" || isKey) ? foreignKey : undefined;
}

/** Left out where it is the target's whole key. */
function referencedName(property: string, columns: readonly unknown[], target: Entity): string | undefined {
  return columns.length === 1 && target.key.length === 1 ? unless(property, target.key[0] ?? "") : property;
}

/** Whether the column may name a row of another table instead, so that a null here does not mean "none". */
function isAlternative(navigation: KeyNavigation, entity: Entity): boolean {
  if (navigation.conditions.length > 0) return true;
  return entity.accessors.some(
    (accessor) =>
      accessor.kind === "union" &&
      accessor.over === "polymorphic" &&
      accessor.options.some((option) => option.navigation === navigation.name),
  );
}

function describeOwner(
  navigation: KeyNavigation,
  entity: Entity,
  context: MappingContext,
): Omit<RelationMapping, "hidden"> {
  const constraint = constraintOf(navigation, entity, context);
  const target = context.index.entity(navigation.target);
  const constants = context.constants.joinColumns.get(navigation) ?? [];
  const pairs = [...navigation.columns, ...constants];
  const joinColumns = navigation.columns.map(({ column, targetProperty }, position) => ({
    name: column,
    referencedColumnName: referencedName(targetProperty, pairs, target),
    foreignKeyConstraintName: position === 0 ? constraint?.name : undefined,
  }));
  // TypeORM inner-joins what is not nullable, which would hide the rows of other subclasses.
  // And it does not start if a relation that is not nullable leads to a view.
  const isRequired =
    navigation.required &&
    !context.cyclic.has(navigation) &&
    !context.index.tableParent(entity) &&
    !target.readOnly;
  const options = {
    nullable: isRequired ? false : undefined,
    ...(constraint ? actionOptions(constraint) : { createForeignKeyConstraints: false }),
    // Otherwise, saving a row that was loaded with null here would clear the columns that name its real owner.
    persistence: isAlternative(navigation, entity) ? false : undefined,
    // TypeORM deletes a row that is missing from the inverse list if it cannot clear a column, such as a constant.
    orphanedRowAction: navigation.conditions.some(({ on }) => on === "principal") ? "disable" : undefined,
    cascade: cascadeOption(navigation),
  };
  return { navigation, options, joinColumns: [...joinColumns, ...constants] };
}

/** A base and its subtype are one object to the user, so saving either saves both. */
function cascadeOption({ hierarchy }: KeyNavigation): readonly string[] | undefined {
  return hierarchy && ["insert", "update"];
}

function linkColumns({ columns, foreignKey }: LinkSide, target: Entity): Options[] {
  return columns.map(({ column, targetProperty }, position) => ({
    name: column,
    referencedColumnName: referencedName(targetProperty, columns, target),
    foreignKeyConstraintName: position === 0 ? foreignKey?.name : undefined,
  }));
}

function joinTableOf(navigation: LinkNavigation, entity: Entity, { index, orm }: MappingContext): Options {
  const { linkTable, near, far, target } = navigation;
  return {
    name: linkTable.name,
    // TypeORM looks for the link table in the owner's schema.
    ...schemaOption(linkTable, orm.database, entity.table.schema !== linkTable.schema),
    joinColumns: linkColumns(near, entity),
    inverseJoinColumns: linkColumns(far, index.entity(target)),
    // TypeORM would give it indexes and a key of its own choosing.
    synchronize: false,
  };
}

export function describeRelation(
  navigation: Navigation,
  entity: Entity,
  context: MappingContext,
): RelationMapping {
  const hidden = context.hidden.has(navigation);
  if (navigation.kind === "many-to-many") {
    const joinTable = navigation.owner ? joinTableOf(navigation, entity, context) : undefined;
    return { navigation, hidden, options: {}, joinTable };
  }
  if (!navigation.owner) {
    // With no key to go by, TypeORM would unlink or delete every row of the other table.
    const persistence = context.index.entity(navigation.target).readOnly ? false : undefined;
    return { navigation, hidden, options: { cascade: cascadeOption(navigation), persistence } };
  }
  return { ...describeOwner(navigation, entity, context), hidden };
}

import { canBeNull, isFilledByDatabase } from "../../../catalog/column.js";
import type { Property } from "../../../model/entity.js";
import { unlessEmpty, type Options } from "../../../render/literal.js";
import { unless } from "../../shared/statements.js";
import { defaultFieldName } from "../names.js";
import type { Stored } from "../plan/bindings.js";
import type { Reference } from "../plan/keys.js";
import type { Plan } from "../plan/plan.js";
import { isNumbered } from "../types/mapped-type.js";
import { typeOf } from "../types/type-of.js";
import { columnOptions, ignoredChanges, isDefaultMisread } from "./column-options.js";
import type { Member } from "./member.js";
import { looseStrategy, relationMember } from "./relation-member.js";

export function isNullable({ columns, primary }: Stored): boolean {
  return !primary && columns.some(({ column }) => canBeNull(column));
}

/** The actions that MikroORM assumes where none is given. */
function assumedRules({ entity, navigation }: Reference, binding: Stored, plan: Plan): [string, string] {
  const key = plan.keys.of(entity);
  const isWholeKey = binding.primary && binding.columns.length === key.length;
  const onNull = isNullable(binding) ? "set null" : "no action";
  if (plan.orm.major === 6) return [isWholeKey ? "cascade" : onNull, "cascade"];
  if (binding.primary && key.every((property) => plan.writtenByRelation.has(property)))
    return ["cascade", "cascade"];
  // A composite key may be one property to MikroORM, so the action is stated either way.
  return [onNull, plan.keys.of(plan.index.entity(navigation.target)).length > 1 ? "" : "no action"];
}

function constraintOptions(reference: Reference, binding: Stored, plan: Plan): Options {
  const { foreignKey } = reference.navigation;
  if (!foreignKey) return { createForeignKeyConstraint: false };
  const [onDelete, onUpdate] = assumedRules(reference, binding, plan);
  return {
    foreignKeyName: foreignKey.name,
    deleteRule: unless(foreignKey.onDelete?.toLowerCase(), onDelete),
    updateRule: unless(foreignKey.onUpdate?.toLowerCase(), onUpdate),
    deferMode: foreignKey.deferrable,
  };
}

/** MikroORM gives a foreign key the type and the sign of its target's key. */
function typeOptions({ navigation }: Reference, { columns, targetKey }: Stored, plan: Plan): Options {
  const target = plan.index.entity(navigation.target);
  const differs = ({ column }: Property): boolean => {
    const pair = navigation.columns.find((one) => one.column === column.name);
    const far = plan.index.propertyOfColumn(target, pair?.targetColumn ?? "");
    // MikroORM reads a `tinyint(1)` back as a boolean, and a `uuid` of MariaDB as text.
    const isRespelled = plan.orm.database.engine === "mysql" && /^(tinyint\(1\)|uuid)/.test(column.type.raw);
    return isRespelled || far?.column.type.raw !== column.type.raw;
  };
  const isRetyped = columns.some(differs);
  // The sign is that of the primary key even where the relation points at another column.
  const hasSigns = (isRetyped || targetKey !== undefined) && plan.orm.database.engine === "mysql";
  return {
    unsigned: hasSigns ? columns.some(({ column }) => column.type.unsigned) : undefined,
    ignoreSchemaChanges: ignoredChanges(
      isRetyped,
      columns.some(({ column }) => isDefaultMisread(column, plan.orm)),
    ),
  };
}

function writingOptions(reference: Reference, binding: Stored, plan: Plan): Options {
  const { entity, navigation } = reference;
  const { columns, own, primary } = binding;
  const [only, ...more] = columns;
  const { engine } = plan.orm.database;
  const written = own.length > 0 ? own : columns.filter(({ column }) => canBeNull(column));
  const isWholeKey = primary && columns.length === plan.keys.of(entity).length;
  return {
    ownColumns:
      written.length < columns.length ? unlessEmpty(written.map(({ column }) => column.name)) : undefined,
    ...(only && more.length === 0 && columnOptions(only.column, typeOf(only, plan.orm.database), plan.orm)),
    autoincrement:
      (only && isNumbered(only.column, plan.orm.database) && only.column.identity !== "rowid") || undefined,
    ...typeOptions(reference, binding, plan),
    ...constraintOptions(reference, binding, plan),
    // The indexes that the table has are listed on the entity.
    unique: navigation.kind === "one-to-one" && !isWholeKey ? false : undefined,
    index: navigation.kind === "many-to-one" && /mysql|sqlite/.test(engine) ? false : undefined,
  };
}

export function describeStored(reference: Reference, binding: Stored, plan: Plan): Member {
  const { entity, navigation } = reference;
  const { columns, primary, targetKey } = binding;
  const [fieldName, ...more] = columns.map(({ column }) => column.name);
  const target = plan.index.entity(navigation.target);
  const usualName = `${defaultFieldName(navigation.name)}_${plan.keys.columnsOf(target)[0]}`;
  const key = plan.keys.of(entity);
  const isReadonly = entity.readOnly || key.length === 0;
  const nullable = isNullable(binding);
  const mayDangle = !nullable && (!navigation.foreignKey || navigation.foreignKey.unverified === true);
  const options = {
    inversedBy: navigation.inverse,
    fieldName: more.length > 0 ? undefined : targetKey ? fieldName : unless(fieldName, usualName),
    fieldNames: more.length > 0 ? columns.map(({ column }) => column.name) : undefined,
    targetKey,
    nullable: nullable || undefined,
    // An inner join would hide a row that points at nothing.
    strategy: mayDangle ? "select-in" : looseStrategy(navigation, plan),
    ...(!isReadonly && writingOptions(reference, binding, plan)),
  };
  const isFilled = columns.length === 1 && columns.every(({ column }) => isFilledByDatabase(column));
  const required = primary || !(nullable || isFilled);
  const presence = { required, nullable: nullable || (mayDangle && !primary), isReadonly };
  const keyPosition = primary ? key.findIndex((property) => property === columns[0]) : undefined;
  return { ...relationMember(navigation, () => options, presence), keyPosition };
}

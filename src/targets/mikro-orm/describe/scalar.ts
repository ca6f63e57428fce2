import { isFilledByDatabase } from "../../../catalog/column.js";
import type { Entity, Property } from "../../../model/entity.js";
import type { PropertyStructure } from "../../../render/source-module.js";
import { scalarProperty } from "../../shared/entity-class.js";
import type { ModuleBuilder } from "../../shared/module-builder.js";
import { jsonType } from "../../shared/value-type.js";
import { formula } from "../formula.js";
import { isUsableColumnName } from "../names.js";
import { keyGetterOf } from "../plan/key-getters.js";
import type { Plan } from "../plan/plan.js";
import { corePackage } from "../orm-profile.js";
import { typeIn } from "../types/type-in.js";
import type { Member } from "./member.js";
import { isDiscriminator, scalarOptions, type Scalar } from "./scalar-options.js";

/** What one entity's scalars have in common. */
export interface ScalarContext {
  readonly entity: Entity;
  readonly plan: Plan;
  /** The columns whose check the mapping gives as an enum. */
  readonly checkedEnums: ReadonlySet<string>;
  /** The properties that a hook fills. */
  readonly filled: ReadonlySet<Property>;
}

function roleOf(property: Property, { entity, plan }: ScalarContext): Scalar["role"] {
  const { name, generated } = property.column;
  if (plan.keys.of(entity).length === 0) return "read-only";
  if (plan.writtenByRelation.has(property)) {
    return plan.safeguards.has("foreignKeys", entity) || !keyGetterOf(entity, property, plan)
      ? "foreign-key"
      : "getter";
  }
  const isUnwritable = !isUsableColumnName(name, plan.orm) || (generated && !generated.expression);
  if (isUnwritable && !property.primary) return "formula";
  return entity.readOnly ? "read-only" : "written";
}

function declarationOf(scalar: Scalar, { filled }: ScalarContext, module: ModuleBuilder): PropertyStructure {
  const { entity, property, type, role, isKey } = scalar;
  const { column } = property;
  // MikroORM never writes an identity column outside the key.
  const isFixed = !isKey && (column.identity === "always" || column.identity === "by-default");
  const plain = scalarProperty(property, type.valueType, module, role !== "written" || isFixed);
  const isFilled =
    role === "formula" ||
    isFilledByDatabase(column) ||
    isDiscriminator(entity, property) ||
    filled.has(property) ||
    property.role !== undefined;
  // `em.create()` takes a key and whatever can be null for optional anyway.
  const needsMark = isFilled && role !== "read-only" && !property.nullable && !isKey && !property.hidden;
  // An object literal does not fit `Opt<object>`.
  if (role === "foreign-key" || role === "getter" || (needsMark && plain.type === jsonType)) {
    return { ...plain, hasExclamationToken: false, hasQuestionToken: true };
  }
  return needsMark ? { ...plain, type: `${module.imports.type("Opt", corePackage)}<${plain.type}>` } : plain;
}

export function describeScalar(property: Property, context: ScalarContext): Member {
  const { entity, plan, checkedEnums } = context;
  const type = typeIn(entity, property, plan);
  const role = roleOf(property, context);
  const position = plan.writtenByRelation.has(property) ? -1 : plan.keys.of(entity).indexOf(property);
  const isEnum = type.isEnum === true || (role === "written" && checkedEnums.has(property.column.name));
  const scalar = { entity, property, type, role, isEnum, isKey: position >= 0 };
  return {
    name: property.name,
    kind: isEnum ? "enum" : "scalar",
    property,
    customType: typeof type.type === "string" ? undefined : type.type,
    getter: role === "getter" ? keyGetterOf(entity, property, plan) : undefined,
    keyPosition: position < 0 ? undefined : position,
    options: (module) => scalarOptions(scalar, plan, module),
    declaration: (module) => declarationOf(scalar, context, module),
  };
}

/** `select *` leaves out an invisible column, so a hidden formula selects it under its own name. */
export function describeSelector(property: Property, context: ScalarContext): Member[] {
  const { entity, plan } = context;
  const role = roleOf(property, context);
  const isSelected = role === "formula" || (role === "foreign-key" && plan.orm.major > 6);
  if (!property.column.invisible || isSelected || plan.keys.of(entity).length === 0) return [];
  const name = plan.names.add(entity, `${property.name}Selector`);
  const docs = [`Has MikroORM select the invisible column of \`${property.name}\`.`];
  return [
    {
      name,
      kind: "scalar",
      options: (module) => ({
        type: "unknown",
        fieldName: property.column.name,
        formula: formula([property], plan.orm, module),
        hidden: true,
        hydrate: false,
      }),
      declaration: () => ({
        name,
        type: "string | number | null",
        isReadonly: true,
        hasQuestionToken: true,
        docs,
      }),
    },
  ];
}

import { isFilledByDatabase } from "../../../catalog/column.js";
import type { Entity, Property } from "../../../model/entity.js";
import type { PropertyStructure } from "../../../render/source-module.js";
import { scalarProperty } from "../../shared/entity-class.js";
import type { ModuleBuilder } from "../../shared/module-builder.js";
import { jsonType } from "../../shared/value-type.js";
import { isUsableColumnName } from "../names.js";
import type { Plan } from "../plan/plan.js";
import { corePackage } from "../setting.js";
import { keyPartType, wideIntegerType } from "../types/custom-types.js";
import type { MappedType } from "../types/mapped-type.js";
import { typeOf } from "../types/type-of.js";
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

/** The column's type, as its part in a relation changes it. */
function typeIn({ setting, keyParts, mirrors }: Plan, property: Property): MappedType {
  const type = typeOf(property, setting.database);
  if (mirrors.has(property)) {
    // The cast would also change what the relation reads from the column.
    return type.type === wideIntegerType ? { ...type, type: "bigint" } : type;
  }
  const comesAsNumber = type.type === "bigint" && /mysql|sqlite/.test(setting.database.engine);
  return comesAsNumber && keyParts.has(property)
    ? { ...type, type: keyPartType, details: { columnType: "bigint", ...type.details } }
    : type;
}

function roleOf(property: Property, { entity, plan }: ScalarContext): Scalar["role"] {
  const { name, generated } = property.column;
  if (plan.keys.of(entity).length === 0) return "read-only";
  if (plan.mirrors.has(property)) return "mirror";
  const isUnwritable = !isUsableColumnName(name, plan.setting) || (generated && !generated.expression);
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
    filled.has(property);
  // `em.create()` takes a key and whatever can be null for optional anyway.
  const needsMark = isFilled && role !== "read-only" && !property.nullable && !isKey;
  // An object literal does not fit `Opt<object>`.
  if (role === "mirror" || (needsMark && plain.type === jsonType)) {
    return { ...plain, hasExclamationToken: false, hasQuestionToken: true };
  }
  return needsMark ? { ...plain, type: `${module.imports.type("Opt", corePackage)}<${plain.type}>` } : plain;
}

export function describeScalar(property: Property, context: ScalarContext): Member {
  const { entity, plan, checkedEnums } = context;
  const type = typeIn(plan, property);
  const role = roleOf(property, context);
  const position = role === "mirror" ? -1 : plan.keys.of(entity).indexOf(property);
  const isEnum = type.isEnum === true || (role === "written" && checkedEnums.has(property.column.name));
  const scalar = { entity, property, type, role, isEnum, isKey: position >= 0 };
  return {
    name: property.name,
    kind: isEnum ? "enum" : "scalar",
    property,
    customType: typeof type.type === "string" ? undefined : type.type,
    keyPosition: position < 0 ? undefined : position,
    options: (module) => scalarOptions(scalar, plan, module),
    declaration: (module) => declarationOf(scalar, context, module),
  };
}

import type { ForeignKey } from "../../catalog/table.js";
import type { KeyNavigation, LinkNavigation } from "../../model/navigation.js";
import { call, code, type Code, type Options } from "../../render/literal.js";
import type { ModelIndex } from "../shared/model-index.js";
import type { ModuleBuilder } from "../shared/module-builder.js";
import { isList } from "./association-methods.js";
import { conditionsOn, onlyPair, unlessKey, type Association } from "./association.js";
import { constantFor } from "./default-value.js";
import { isComparedInSql, keyComparison, linksByOtherKey, whyGuarded } from "./needs/associations.js";
import { support } from "./support-module.js";
import type { MappingContext } from "./context.js";

function constraintOptions(foreignKey: ForeignKey | undefined, usualOnDelete?: string): Options {
  if (!foreignKey) return { constraints: false };
  const { onDelete, onUpdate } = foreignKey;
  return {
    onDelete: onDelete === usualOnDelete ? undefined : onDelete,
    onUpdate: onUpdate === "CASCADE" && usualOnDelete ? undefined : onUpdate,
  };
}

function conditionValues(
  end: "source" | "target",
  association: Association,
  navigation: KeyNavigation,
  index: ModelIndex,
): Options | undefined {
  const entries = conditionsOn(end, navigation).map(({ column, property, value }) => {
    return [property, constantFor(index.propertyOfColumn(association[end], column), value, index)] as const;
  });
  return entries.length === 0 ? undefined : Object.fromEntries(entries);
}

function keyOptions(association: Association, navigation: KeyNavigation, context: MappingContext): Options {
  const { source, target } = association;
  const { index, constraints } = context;
  const { property, targetProperty } = onlyPair(navigation);
  return {
    foreignKey: navigation.owner ? property : targetProperty,
    targetKey: navigation.owner ? unlessKey(targetProperty, target, index) : undefined,
    sourceKey: navigation.owner ? undefined : unlessKey(property, source, index),
    scope: conditionValues("target", association, navigation, index),
    ...constraintOptions(constraints.get(navigation), "NO ACTION"),
  };
}

function linkOptions(
  { source, target }: Association,
  navigation: LinkNavigation,
  { index, links, constraints }: MappingContext,
  module: ModuleBuilder,
): Options {
  const link = links.get(navigation.relationship);
  if (!link) throw new Error(`${source.name}.${navigation.name} has no owning side.`);
  const [near, far] = [onlyPair(navigation.near), onlyPair(navigation.far)];
  return {
    // Left to itself, Sequelize adds a unique constraint of its own.
    through: { model: navigation.linkEntity ? code(module.classValue(link.name)) : link.name, unique: false },
    foreignKey: link.attributes.get(near.column),
    otherKey: link.attributes.get(far.column),
    sourceKey: unlessKey(near.targetProperty, source, index),
    targetKey: unlessKey(far.targetProperty, target, index),
    // Every action is stated, for the side that comes second would otherwise keep those of the first.
    ...constraintOptions(constraints.get(navigation)),
  };
}

function guardOf(association: Association, navigation: KeyNavigation, index: ModelIndex): Options {
  return {
    as: navigation.name,
    key: onlyPair(navigation).property,
    source: conditionValues("source", association, navigation, index),
    target: navigation.owner ? conditionValues("target", association, navigation, index) : undefined,
  };
}

/** The calls that set up one association. */
export function associationCalls(
  association: Association,
  context: MappingContext,
  module: ModuleBuilder,
): Code[] {
  const { navigation, kind, source, target, singular } = association;
  const model = module.classValue(source.name);
  const isLink = navigation.kind === "many-to-many";
  const definition = call(
    `${model}.${kind.charAt(0).toLowerCase()}${kind.slice(1)}`,
    code(module.classValue(target.name)),
    {
      as: isList(kind) ? { singular, plural: navigation.name } : navigation.name,
      ...(isLink
        ? linkOptions(association, navigation, context, module)
        : keyOptions(association, navigation, context)),
      ...navigation.options,
    },
  );
  const guard =
    !isLink && whyGuarded(association, context) && guardOf(association, navigation, context.index);
  const { mixedTypes } = keyComparison(association, context.index);
  const comparison = { as: navigation.name, mixedTypes: mixedTypes || undefined };
  return [
    definition,
    ...(isComparedInSql(association, context)
      ? [call(support("compareKeysInSql", module), code(model), comparison)]
      : []),
    ...(linksByOtherKey(association, context.index)
      ? [call(support("refuseNestedLinks", module), code(model), navigation.name)]
      : []),
    ...(guard ? [call(support("guardAssociation", module), code(model), guard)] : []),
  ];
}

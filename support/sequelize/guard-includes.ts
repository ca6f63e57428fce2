// Hooks that keep `include` to the right rows, under conditions and without keys.
import {
  Association,
  Op,
  type CountOptions,
  type FindOptions,
  type IncludeOptions,
  type Model,
  type ModelStatic,
  type Sequelize,
} from "sequelize";
import { matches, sourceConditions, subclasses } from "./conditions.js";

type Query = Pick<FindOptions, "attributes" | "include" | "where"> & { required?: boolean };

function isKeyless(model: ModelStatic<Model>): boolean {
  return model.primaryKeyAttributes.length === 0;
}

/** Turns each include of the query into options, and returns them with their associations. */
function includesOf(model: ModelStatic<Model>, query: Query): [IncludeOptions, Association][] {
  if (!query.include) return [];
  const includes = [query.include].flat().map((include) => {
    const isBare = typeof include === "string" || include instanceof Association;
    return (isBare ? { association: include } : include) as IncludeOptions;
  });
  query.include = includes;
  return includes.flatMap((include): [IncludeOptions, Association][] => {
    const given = include.association ?? include.as;
    const association = typeof given === "string" ? model.associations[given] : given;
    return association instanceof Association ? [[include, association]] : [];
  });
}

/** An inner join under a condition on its source becomes a filter on that source. */
function narrowJoins(model: ModelStatic<Model>, query: Query, isRaw = false): void {
  for (const [include, association] of includesOf(model, query)) {
    const condition = sourceConditions.get(association);
    // Sequelize takes any `where` for an inner join, also that of a subclass's scope or the one added here.
    const isRequired = include.required ?? Boolean(include.where);
    if (subclasses.has(association.target)) include.required = isRequired;
    const isJoined = !(include.separate ?? include.limit);
    if (condition && isRaw && !isRequired) {
      throw new Error(`${model.name}.${association.as} has a condition, which a raw outer join would skip.`);
    }
    if (condition && isRequired && isJoined) {
      if ("association" in query || "as" in query) query.required ??= Boolean(query.where);
      query.where = { [Op.and]: [query.where ?? {}, condition] };
    }
    if (condition && Array.isArray(query.attributes) && query.attributes.length > 0) {
      query.attributes = [...new Set([...query.attributes, ...(isRaw ? [] : Object.keys(condition))])];
    }
    narrowJoins(association.target, include, isRaw);
  }
}

/** `count` does not turn the attributes in the scope of an association into their columns. */
function scopeByColumns(model: ModelStatic<Model>, query: Query): void {
  for (const [include, association] of includesOf(model, query)) {
    const attributes = association.target.getAttributes();
    const { scope: given } = association as { scope?: object };
    const columns = Object.entries(given ?? {}).map(([name, value]) => [
      attributes[name]?.field ?? name,
      value,
    ]);
    const scope = Object.fromEntries(columns);
    const isRenamed = columns.some(([column]) => !(column in (given ?? {})));
    if (isRenamed) include.association = Object.assign(Object.create(association), { scope });
    scopeByColumns(association.target, include);
  }
}

/** Sequelize tells joined rows apart by their keys, so lists that meet a model without one get their own query. */
function separateKeyless(model: ModelStatic<Model>, query: Query, isUnderKeyless: boolean): void {
  for (const [include, association] of includesOf(model, query)) {
    if (association.isMultiAssociation && (isUnderKeyless || isKeyless(association.target))) {
      const isRequired = include.required ?? Boolean(include.where);
      const onlyFilters =
        !isUnderKeyless && Array.isArray(include.attributes) && include.attributes.length === 0;
      if (onlyFilters) continue;
      if (association.associationType !== "HasMany" || (isRequired && !include.separate)) {
        throw new Error(
          `Joining ${model.name}.${association.as} would merge rows that have no key. Load it separately.`,
        );
      }
      include.separate = true;
    }
    if (!include.separate) separateKeyless(association.target, include, isUnderKeyless);
  }
}

/** Empties what an outer join found for another owner's row, or made up from the nulls of a keyless model. */
function dropFalseMatches(model: ModelStatic<Model>, query: Query, rows: Model[]): void {
  for (const [include, association] of includesOf(model, query)) {
    const { as, target, isMultiAssociation } = association;
    const condition = sourceConditions.get(association);
    const isBlank = (row: Model): boolean =>
      Object.keys(target.getAttributes()).every((name) => (row.dataValues[name] ?? null) === null);
    for (const row of condition || isKeyless(target) ? rows : []) {
      if (!row.dataValues[as]) continue;
      const isMadeUp = !isMultiAssociation && isKeyless(target) && isBlank(row.dataValues[as]);
      if (!isMadeUp && matches(row.dataValues, condition ?? {})) continue;
      row.dataValues[as] = isMultiAssociation ? [] : null;
      Object.assign(row, { [as]: row.dataValues[as] });
    }
    if (include.include)
      dropFalseMatches(
        target,
        include,
        rows.flatMap((row) => row.dataValues[as] ?? []),
      );
  }
}

/** Keeps `include` right for associations with conditions, for subclasses, and for models without a key. */
export function guardIncludes(sequelize: Sequelize): void {
  sequelize.addHook("beforeCount", function (this: ModelStatic<Model>, options: CountOptions) {
    narrowJoins(this, options);
    scopeByColumns(this, options);
  });
  sequelize.addHook(
    "beforeFindAfterExpandIncludeAll",
    function (this: ModelStatic<Model>, options: FindOptions) {
      if (!options.raw) separateKeyless(this, options, isKeyless(this));
      narrowJoins(this, options, options.raw);
    },
  );
  sequelize.addHook("beforeFindAfterOptions", function (this: ModelStatic<Model>, options: FindOptions) {
    // No list is joined to these rows, so there are no repeats of them to fold into one.
    if (isKeyless(this)) Object.assign(options, { hasMultiAssociation: false });
  });
  sequelize.addHook("afterFind", function (this: ModelStatic<Model>, found: unknown, options: FindOptions) {
    if (!options.raw) dropFalseMatches(this, options, [found ?? []].flat() as Model[]);
  });
}

import { Model, type BuildOptions, type ModelStatic } from "sequelize";
import { matches, subclasses, type Values } from "./conditions.js";

/**
 * Maps a subclass to the rows of its base class's table that meet `where`, and has the base class build those
 * rows as the subclass. `omit` lists the attributes of the other subclasses.
 */
export function mapSubclass(
  subclass: ModelStatic<Model>,
  base: ModelStatic<Model>,
  { where, omit = [], modelName = subclass.name }: { where: Values; omit?: string[]; modelName?: string },
): void {
  const own = <Item>(items: Record<string, Item>): [string, Item][] =>
    Object.entries(items).filter(([name]) => !omit.includes(name));
  const attributes = own(base.getAttributes()).map(([name, attribute]) => [
    name,
    name in where ? { ...attribute, defaultValue: where[name] } : { ...attribute },
  ]);
  const { sequelize, tableName, schema, hasTrigger, defaultScope } = base.options;
  const { timestamps, createdAt, updatedAt, paranoid, deletedAt, version } = base.options;
  const options = {
    ...{ sequelize, modelName, tableName, schema, hasTrigger },
    ...{ timestamps, createdAt, updatedAt, paranoid, deletedAt, version },
    defaultScope: { ...(defaultScope?.attributes && { attributes: defaultScope.attributes }), where },
  };
  subclass.init(Object.fromEntries(attributes), {
    ...options,
    whereMergeStrategy: "and",
  } as typeof base.options);
  subclasses.add(subclass);

  const buildOther = base.build;
  Object.assign(subclass, { build: Model.build, sync: base.sync.bind(base) });
  Object.assign(base, {
    build(this: ModelStatic<Model>, values: Values = {}, options?: BuildOptions): Model {
      if (!matches(values, where)) return buildOther.call(this, values, options);
      return subclass.build(Object.fromEntries(own(values)), options);
    },
  });
}

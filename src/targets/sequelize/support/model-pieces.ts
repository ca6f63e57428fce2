import type { Piece } from "./piece.js";

/** What a model needs that `init` has no option for. */
export const modelPieces = {
  ignoreWrite: {
    source: `/** The setter of a column that the database computes, which keeps it out of every statement. */
export function ignoreWrite(): void {}`,
  },
  readBackDefaults: {
    values: ["QueryTypes", "Utils"],
    types: ["Model", "ModelStatic"],
    source: `/** Gives a created row the values that the database filled in, which an INSERT does not return here. */
export function readBackDefaults(model: ModelStatic<Model>): void {
  // The row is found again by its key, so a default of the key is worked out first.
  model.addHook("beforeCreate", async (row, { transaction = null }) => {
    for (const name of model.primaryKeyAttributes) {
      const value: unknown = row.dataValues[name];
      if (!(value instanceof Utils.Literal) || value.val === "DEFAULT") continue;
      const options = { type: QueryTypes.SELECT, plain: true, transaction } as const;
      const result = await row.sequelize.query<{ id: unknown }>(\`SELECT \${value.val} AS id\`, options);
      row.dataValues[name] = result?.id;
    }
  });
  model.addHook("afterCreate", async (row, { transaction = null }) => {
    const isOpen = (name: string) =>
      row.dataValues[name] === undefined || row.dataValues[name] instanceof Utils.Literal;
    const attributes = Object.keys(model.getAttributes()).filter(isOpen);
    if (attributes.length === 0 || model.primaryKeyAttributes.some(isOpen)) return;
    const query = { attributes, where: row.where() as never, transaction, useMaster: true };
    const stored = await model.unscoped().findOne(query);
    for (const name of attributes) row.dataValues[name] = stored?.dataValues[name];
  });
}`,
  },
  temporaryKey: {
    values: ["DataTypes"],
    source: `/** Stands in for the key that \`init\` insists on, until \`makeReadOnly\` takes it away. */
export const temporaryKey = { "temporary key": { type: DataTypes.VIRTUAL, primaryKey: true } };`,
  },
  makeReadOnly: {
    types: ["Model", "ModelStatic"],
    source: `/** For a view or a table without a key: refuses every write, and keeps \`sync\` from making it a table. */
export function makeReadOnly(model: ModelStatic<Model>): void {
  async function refuse(): Promise<never> {
    throw new Error(\`\${model.name} is read-only: it maps a view, or a table without a key.\`);
  }
  model.removeAttribute("temporary key");
  for (const write of ["Create", "Update", "Destroy"] as const) {
    model.addHook(\`before\${write}\`, refuse);
    model.addHook(\`beforeBulk\${write}\`, refuse);
  }
  model.addHook("beforeUpsert", refuse);
  // These have no hook that could stop them.
  model.increment = refuse;
  Object.assign(model, { sync: async () => model });
}`,
  },
  Values: { source: "type Values = Record<string, unknown>;" },
  matches: {
    needs: ["Values"],
    source: `/** Whether the row has these values, though a driver may pad them or give a number as text. */
function matches(row: Values, values: Values): boolean {
  const textOf = (value: unknown) =>
    String(typeof value === "boolean" ? Number(value) : value).trimEnd();
  return Object.entries(values).every(([name, value]) => textOf(row[name]) === textOf(value));
}`,
  },
  subclasses: {
    types: ["Model", "ModelStatic"],
    source: "const subclasses = new WeakSet<ModelStatic<Model>>();",
  },
  mapSubclass: {
    needs: ["Values", "matches", "subclasses"],
    values: ["Model"],
    types: ["BuildOptions", "ModelStatic"],
    source: `/**
 * Maps a subclass to the rows of its base class's table that meet \`where\`, and has the base class build those
 * rows as the subclass. \`omit\` lists the attributes of the other subclasses.
 */
export function mapSubclass(
  subclass: ModelStatic<Model>,
  base: ModelStatic<Model>,
  {
    where,
    omit = [],
    modelName = subclass.name,
  }: { where: Values; omit?: string[]; modelName?: string },
): void {
  const own = <Item,>(items: Record<string, Item>) =>
    Object.entries(items).filter(([name]) => !omit.includes(name));
  const attributes = own(base.getAttributes()).map(([name, attribute]) => [
    name,
    name in where ? { ...attribute, defaultValue: where[name] } : { ...attribute },
  ]);
  const { sequelize, tableName, schema, hasTrigger, timestamps } = base.options;
  const options = {
    sequelize,
    modelName,
    tableName,
    schema,
    hasTrigger,
    timestamps,
    defaultScope: { where },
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
}`,
  },
} satisfies Record<string, Piece>;

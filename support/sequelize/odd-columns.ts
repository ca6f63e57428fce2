import { literal, type FindOptions, type Model, type ModelStatic } from "sequelize";

/** Selects the columns with a bracket or a dot in their names, which Sequelize would take for SQL. */
export function quoteColumns(model: ModelStatic<Model>): void {
  const fields = Object.values(model.getAttributes()).map(({ field }) => field);
  model.addHook("beforeFindAfterOptions", function (this: ModelStatic<Model>, options: FindOptions) {
    const quote = (name: string): string => this.sequelize?.getQueryInterface().quoteIdentifier(name) ?? name;
    if (!Array.isArray(options.attributes)) return;
    options.attributes = options.attributes.map((attribute) => {
      if (!Array.isArray(attribute)) return attribute;
      const [field, name] = attribute;
      const isOdd = typeof field === "string" && /[().]/.test(field) && fields.includes(field);
      return isOdd ? [literal(`${quote(this.name)}.${quote(field)}`), name] : attribute;
    });
  });
}

import { defineConfig, type TemplateContext } from "tablewright";

type Property = NonNullable<TemplateContext["property"]>;

const scalars: Record<string, string> = {
  string: "z.string()",
  number: "z.number()",
  boolean: "z.boolean()",
  Date: "z.date()",
  Buffer: "z.instanceof(Buffer)",
};

function zodType(property: Property, model: TemplateContext["model"]): string {
  const values = model.enums.find(({ name }) => name === property.valueType)?.values;
  const type = values ? `z.enum(${JSON.stringify(values)})` : (scalars[property.valueType] ?? "z.unknown()");
  return property.nullable ? `${type}.nullable()` : type;
}

export default defineConfig({
  source: "../shop.db",
  out: "generated",
  templates: "templates",
  helpers: { zodType },
});

import { code, type Options } from "../../../render/literal.js";
import type { Field } from "./entity-fields.js";
import type { ValueKind } from "./value-rules.js";

const anyObject = { type: "object", additionalProperties: true };

/** Each kind of value as JSON carries it. */
const schemas: Readonly<Record<ValueKind, Options>> = {
  text: { type: "string" },
  uuid: { type: "string", format: "uuid" },
  day: { type: "string", format: "date" },
  enum: { type: "string" },
  int32: { type: "integer", format: "int32" },
  integer: { type: "integer" },
  number: { type: "number" },
  bigint: { type: "string" },
  boolean: { type: "boolean" },
  dateTime: { type: "string", format: "date-time" },
  bytes: { type: "string", format: "byte" },
  object: anyObject,
  any: {
    oneOf: [
      anyObject,
      { type: "array", items: {} },
      { type: "string" },
      { type: "number" },
      { type: "boolean" },
    ],
  },
};

/** What `JSON.stringify` makes of a `Buffer`. */
const serializedBuffer = {
  type: "object",
  properties: {
    type: { type: "string", enum: ["Buffer"] },
    data: { type: "array", items: { type: "integer" } },
  },
};

function itemSchema({
  kind,
  input,
  nullable,
  dimensions,
  range,
  maxLength,
  pattern,
  enum: values,
}: Field): Options {
  if (kind === "bytes" && !input) return serializedBuffer;
  if (values) {
    const isNumeric = values.members?.some(({ value }) => typeof value === "number");
    // In OpenAPI 3.0, `nullable` does not widen an `enum`.
    const list = `[...${values.valuesName}${nullable && dimensions === 0 ? ", null" : ""}]`;
    return { type: isNumeric ? "integer" : "string", enum: code(list) };
  }
  return { ...schemas[kind], minimum: range?.min, maximum: range?.max, maxLength, pattern };
}

/** The field's schema in OpenAPI 3.0, as the options of NestJS's `ApiProperty`. */
export function openApiSchema(field: Field): Options {
  let schema = itemSchema(field);
  for (let level = 0; level < field.dimensions; level++) schema = { type: "array", items: schema };
  return {
    // Without decorator metadata, NestJS takes a property with no `type` for a class that is not loaded yet.
    type: code("Object"),
    ...schema,
    nullable: field.nullable || undefined,
    writeOnly: field.property.hidden,
    description: field.property.column.comment,
  };
}

import { docs } from "../../render/comment.js";
import { specifierOf } from "../../render/imports.js";
import { code, literal, type Options } from "../../render/literal.js";
import type { PropertyStructure } from "../../render/source-module.js";
import type { ModuleBuilder } from "../shared/module-builder.js";
import { correctionsFile } from "./corrections-module.js";
import type { ColumnMapping, ConstantMapping } from "./mapping.js";

/** The column's options, with those that name something in another file. */
export function columnOptions({ options, property, type }: ColumnMapping, module: ModuleBuilder): Options {
  if (type.transformer) {
    return {
      ...options,
      transformer: code(module.imports.value(type.transformer, specifierOf(correctionsFile))),
    };
  }
  if (options.enum === undefined || property.enum === undefined) return options;
  return { ...options, enum: code(module.enumValues(property.enum)) };
}

export function constantProperty({ name, value, description }: ConstantMapping): PropertyStructure {
  return { name, isReadonly: true, initializer: literal(value), docs: docs(description) };
}

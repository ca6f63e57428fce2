import { docs } from "../../render/comment.js";
import { code, literal, type Options } from "../../render/literal.js";
import type { PropertyStructure } from "../../render/source-module.js";
import type { ModuleBuilder } from "../shared/module-builder.js";
import type { ColumnMapping, ConstantMapping } from "./mapping.js";

/** The column's options for this file, with the labels of an enum by the name of their constant. */
export function columnOptions({ options, property }: ColumnMapping, module: ModuleBuilder): Options {
  if (options.enum === undefined || property.enum === undefined) return options;
  return { ...options, enum: code(module.enumValues(property.enum)) };
}

export function constantProperty({ name, value, description }: ConstantMapping): PropertyStructure {
  return { name, isReadonly: true, initializer: literal(value), docs: docs(description) };
}

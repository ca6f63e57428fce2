import { docs } from "../../render/comment.js";
import { specifierOf } from "../../render/imports.js";
import { call, code, literal, type Code, type Options } from "../../render/literal.js";
import type { PropertyStructure } from "../../render/source-module.js";
import type { ModuleBuilder } from "../shared/module-builder.js";
import type { ColumnMapping, ConstantMapping, EntityMapping, Support } from "./mapping.js";

/** The file that installs the corrections on import, where they are installed so. */
export const correctionsFile = "corrections";

export function supportSpecifier(file: string): string {
  return specifierOf(`support/typeorm/${file}`);
}

export function supportValue({ file, name, argument, from }: Support, module: ModuleBuilder): Code {
  module.imports.value(name, from ? specifierOf(from) : supportSpecifier(file));
  return argument === undefined ? code(name) : call(name, argument);
}

/** The column's options, with those that name something in another file. */
export function columnOptions(column: ColumnMapping, module: ModuleBuilder): Options {
  const { property, type } = column;
  let { options } = column;
  if (options.enum !== undefined && property.enum !== undefined) {
    options = { ...options, enum: code(module.enumValues(property.enum)) };
  }
  if (!type.transformer && !column.transformers)
    return property.options ? { ...options, ...property.options } : options;
  const transformers = [type.transformer ?? [], column.transformers ?? []]
    .flat()
    .map((one) => supportValue(one, module));
  return {
    ...options,
    transformer: transformers.length > 1 ? transformers : transformers[0],
    ...property.options,
  };
}

export function installedOptions({ installed }: EntityMapping, module: ModuleBuilder): Options {
  if (!installed?.transformers.size) return installed?.options ?? {};
  const entries = [...installed.transformers].map(
    ([name, one]) => [name, supportValue(one, module)] as const,
  );
  return { ...installed.options, transformers: Object.fromEntries(entries) };
}

export function constantProperty({ name, value, description }: ConstantMapping): PropertyStructure {
  return { name, isReadonly: true, initializer: literal(value), docs: docs(description) };
}

import { docs } from "../../render/comment.js";
import { specifierOf } from "../../render/imports.js";
import { call, code, literal, type Code, type Options } from "../../render/literal.js";
import type { PropertyStructure } from "../../render/source-module.js";
import type { ModuleBuilder } from "../shared/module-builder.js";
import type { OrmProfile } from "./dialects/dialect.js";
import type { ColumnMapping, ConstantMapping, EntityMapping, Support } from "./mapping.js";

/** The file that installs the corrections on import, where they are installed so. */
export const correctionsFile = "corrections";

export function supportSpecifier(file: string): string {
  return specifierOf(`support/typeorm/${file}`);
}

export function supportValue({ file, name, argument }: Support, module: ModuleBuilder): Code {
  module.imports.value(name, supportSpecifier(file));
  return argument === undefined ? code(name) : call(name, argument);
}

/** The column's options, with those that name something in another file. */
export function columnOptions(column: ColumnMapping, module: ModuleBuilder, orm: OrmProfile): Options {
  const { property, type } = column;
  let { options } = column;
  if (options.enum !== undefined && property.enum !== undefined) {
    options = { ...options, enum: code(module.enumValues(property.enum)) };
  }
  if (!type.transformer && !column.transformers) return options;
  const from = orm.correctsOnImport ? specifierOf(correctionsFile) : supportSpecifier("transformers");
  const transformers = [
    ...(type.transformer ? [code(module.imports.value(type.transformer, from))] : []),
    ...(column.transformers ?? []).map((one) => supportValue(one, module)),
  ];
  return { ...options, transformer: transformers.length > 1 ? transformers : transformers[0] };
}

export function correctionOptions({ corrections }: EntityMapping, module: ModuleBuilder): Options {
  if (!corrections?.transformers.size) return corrections?.options ?? {};
  const entries = [...corrections.transformers].map(
    ([name, one]) => [name, supportValue(one, module)] as const,
  );
  return { ...corrections.options, transformers: Object.fromEntries(entries) };
}

export function constantProperty({ name, value, description }: ConstantMapping): PropertyStructure {
  return { name, isReadonly: true, initializer: literal(value), docs: docs(description) };
}

import { commentLines, docs } from "../../render/comment.js";
import { code, literal } from "../../render/literal.js";
import type { SourceModule, Statement } from "../../render/source-module.js";
import type { EnumDefinition, EnumMember } from "../../model/model.js";
import type { ModelIndex } from "./model-index.js";
import { enumsFile, ModuleBuilder } from "./module-builder.js";

function jsDoc(comment: string | undefined): string {
  if (!comment?.trim()) return "";
  const lines = commentLines(comment);
  return lines.length === 1
    ? `/** ${lines[0]} */\n`
    : `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;
}

function enumText({ name, comment }: EnumDefinition, members: readonly EnumMember[]): string {
  const lines = members.map((member) => `  ${member.name} = ${literal(member.value)},\n`);
  return `${jsDoc(comment)}export enum ${name} {\n${lines.join("")}}`;
}

function statementsOf(definition: EnumDefinition): Statement[] {
  const { name, valuesName, values, members, comment } = definition;
  const items = members?.map((member) => code(`${name}.${member.name}`)) ?? values;
  const initializer = `${literal(items, `export const ${valuesName} =  as const`.length)} as const`;
  const list = { constant: { name: valuesName, initializer, isExported: true } };
  if (members) return [{ text: enumText(definition, members) }, list];
  return [
    list,
    { typeAlias: { name, type: `(typeof ${valuesName})[number]`, isExported: true, docs: docs(comment) } },
  ];
}

/** `enums.ts`, if the model has enums: for each a list of its values and their union or `enum`. */
export function enumsModules(index: ModelIndex): SourceModule[] {
  const statements = index.model.enums.flatMap(statementsOf);
  return statements.length === 0 ? [] : [new ModuleBuilder(index, enumsFile).finish("enums", statements)];
}

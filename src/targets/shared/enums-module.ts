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

/** An `enum` cannot hold bigints, so a constant and a type of one name stand in for it. */
function bigintEnum({ name, comment }: EnumDefinition, members: readonly EnumMember[]): Statement[] {
  const initializer = `{\n${members.map((member) => `  ${member.name}: ${member.value}n,\n`).join("")}} as const`;
  return [
    { constant: { name, initializer, isExported: true, docs: docs(comment) } },
    { typeAlias: { name, type: `(typeof ${name})[keyof typeof ${name}]`, isExported: true } },
  ];
}

function statementsOf(definition: EnumDefinition): Statement[] {
  const { name, valuesName, values, members, comment } = definition;
  const items = members?.map((member) => code(`${name}.${member.name}`)) ?? values;
  const initializer = `${literal(items, `export const ${valuesName} =  as const`.length)} as const`;
  const list = { constant: { name: valuesName, initializer, isExported: true } };
  if (members)
    return [
      ...(definition.bigint ? bigintEnum(definition, members) : [{ text: enumText(definition, members) }]),
      list,
    ];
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

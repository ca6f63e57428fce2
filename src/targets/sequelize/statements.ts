import { literal, type Code, type Options } from "../../render/literal.js";
import type { Statement } from "../../render/source-module.js";
import { propertyKey } from "../../render/string-literal.js";
import type { ModuleBuilder } from "../shared/module-builder.js";

function indented(text: string, indent: string): string {
  return indent + text.replaceAll("\n", `\n${indent}`);
}

/** `init` with an attribute on each line, then the `spreads`, and with `sequelize` first among the options. */
export function initCallText(
  callee: string,
  attributes: Options,
  spreads: readonly string[],
  options: Options,
): string {
  const entries = Object.entries(attributes).map(([name, value = null]) => {
    const key = `${propertyKey(name)}: `;
    return key + literal(value, key.length + "  ".length);
  });
  const lines = [...entries, ...spreads.map((name) => `...${name}`)].map((line) =>
    indented(`${line},`, "    "),
  );
  const settings = literal(options, "sequelize, ".length).replace(/^\{(\s+)/, "{$1sequelize,$1");
  return [`${callee}(`, "  {", ...lines, "  },", indented(`${settings},`, "  "), ")"].join("\n");
}

/** A function that makes these calls. Given the `module` to import its type into, it takes `sequelize`. */
export function exportedFunction(name: string, calls: readonly Code[], module?: ModuleBuilder): Statement {
  const parameters = module && [{ name: "sequelize", type: module.imports.type("Sequelize", "sequelize") }];
  const statements = calls.map((one) => `${literal(one)};`);
  return { function: { name, isExported: true, parameters, returnType: "void", statements } };
}

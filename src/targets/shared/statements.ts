import { call, literal, type Value } from "../../render/literal.js";
import type { Decorator, Statement } from "../../render/source-module.js";

/** The value of an option, or nothing where it is what the ORM takes by default. */
export function unless<Value>(value: Value | undefined, usual: Value): Value | undefined {
  return value === usual ? undefined : value;
}

/** A decorator call on a class or a member. */
export function decorator(name: string, ...args: readonly (Value | undefined)[]): Decorator {
  // ts-morph indents the lines of `arguments` twice, so the whole call goes in as the name.
  return { name: literal(call(name, ...args), "  @".length) };
}

export function exportedConstant(name: string, value: Value, docs?: string[]): Statement {
  const initializer = literal(value, `export const ${name} = `.length);
  return { constant: { name, initializer, isExported: true, docs } };
}

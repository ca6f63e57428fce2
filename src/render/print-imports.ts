import type { Import } from "./imports.js";
import { lineWidth } from "./literal.js";
import { stringLiteral } from "./string-literal.js";

function declaration(keyword: string, { from, names }: Import): string {
  const isTypeOnly = names.every(({ typeOnly }) => typeOnly);
  const specifiers = names.map(({ name, typeOnly }) => (typeOnly && !isTypeOnly ? `type ${name}` : name));
  const withList = (list: string): string =>
    `${keyword}${isTypeOnly ? " type" : ""} {${list}} from ${stringLiteral(from)};`;
  const line = withList(` ${specifiers.join(", ")} `);
  if (line.length <= lineWidth || names.length === 1) return line;
  return withList(`\n${specifiers.map((specifier) => `  ${specifier},\n`).join("")}`);
}

/** A block of imports or re-exports, if there are any. ts-morph takes several writers for each name, and never wraps. */
export function printImports(keyword: "import" | "export", imports: readonly Import[]): string[] {
  return imports.length === 0 ? [] : [imports.map((one) => declaration(keyword, one)).join("\n")];
}

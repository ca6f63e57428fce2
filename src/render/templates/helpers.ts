import { camelCase, kebabCase, pascalCase, snakeCase } from "../../words/case.js";
import { plural, singular, type Irregulars } from "../../words/inflect.js";
import { commentLines } from "../comment.js";
import { seenFrom } from "../imports.js";
import { literal, type Value } from "../literal.js";
import { propertyKey, stringLiteral } from "../string-literal.js";
import type { TemplateContext } from "./context.js";

/** A Handlebars helper. Its last argument is Handlebars' own `options`. */
export type Helper = (...args: never[]) => unknown;

type Helpers = Record<string, (...args: unknown[]) => unknown>;

function onText(transform: (text: string) => string): (value: unknown) => string {
  return (value) => {
    if (typeof value === "string" || typeof value === "number") return transform(String(value));
    throw new Error(`expected text but got ${value === undefined ? "nothing" : typeof value}`);
  };
}

/** Comments are optional everywhere in the catalog, so these take an absent one as empty. */
function onComment(transform: (text: string) => string): (value: unknown) => string {
  return (value) => (value === undefined || value === "" ? "" : onText(transform)(value));
}

function onList<Result>(use: (list: unknown[], argument: unknown) => Result): (...args: unknown[]) => Result {
  return (list, ...rest) => {
    if (!Array.isArray(list)) throw new Error("expected a list");
    return use(list, rest.length > 1 ? rest[0] : undefined);
  };
}

function jsDoc(text: string): string {
  const lines = commentLines(text);
  if (lines.length === 1) return `/** ${lines.join("")} */`;
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"].join("\n");
}

function lineComment(text: string): string {
  return commentLines(text)
    .map((line) => `// ${line}`.trimEnd())
    .join("\n");
}

/** One line of Markdown, also inside a table cell. An underscore inside a word has no meaning there. */
function markdown(text: string): string {
  return text
    .replace(/[\\`*[\]<>|&#~]|(?<![a-z\d])_|_(?![a-z\d])/gi, "\\$&")
    .replace(/\s*[\p{Cc}\u2028\u2029]\s*/gu, " ");
}

/** As `{{#if}}` sees it. */
function isTrue(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

/** The context of the file being written, from Handlebars' `options`. */
export function contextOf(options: unknown): TemplateContext {
  return (options as { data: { root: TemplateContext } }).data.root;
}

/** The quoted specifier of a file of the output folder, whose path is given in parts and without its extension. */
function importPath(...args: unknown[]): string {
  const { file, importExtension } = contextOf(args.at(-1));
  const path = args.slice(0, -1).map(onText(String)).join("");
  return stringLiteral(seenFrom(file, `./${path}${importExtension}`));
}

export function builtInHelpers(irregulars: Irregulars | undefined): Helpers {
  return {
    camelCase: onText(camelCase),
    pascalCase: onText(pascalCase),
    snakeCase: onText(snakeCase),
    kebabCase: onText(kebabCase),
    upperCase: onText((text) => text.toUpperCase()),
    lowerCase: onText((text) => text.toLowerCase()),
    plural: onText((text) => plural(text, irregulars)),
    singular: onText((text) => singular(text, irregulars)),
    stringLiteral: onText(stringLiteral),
    propertyKey: onText(propertyKey),
    json: (value) => JSON.stringify(value ?? null),
    literal: (value) => literal((value ?? null) as Value),
    importPath,
    repeat: (text, count) => onText(String)(text).repeat(Number(count)),
    jsDoc: onComment(jsDoc),
    lineComment: onComment(lineComment),
    markdown: onComment(markdown),
    eq: (a, b) => a === b,
    ne: (a, b) => a !== b,
    not: (value) => !isTrue(value),
    and: (...args) => args.slice(0, -1).every(isTrue),
    or: (...args) => args.slice(0, -1).some(isTrue),
    join: onList((list, separator) => list.join(String(separator ?? ", "))),
    includes: onList((list, item) => list.includes(item)),
  };
}

import { format, type Options } from "prettier";
import { expect, test } from "vitest";
import { readGeneratedModule } from "../../src/sync/syntax/read-module.js";
import { decorated, functions, index, mapping } from "./samples.js";

const outline = (path: string, text: string) => readGeneratedModule(path, text).outline;

const awkward = `// Header
import { b, a } from 'x';;

/**
    * It's "quoted",
 *     and uneven.
 */
export type Size = | "very small indeed" | 'it\\'s middling' | "very large indeed" | "larger than any other size";
export type One = | ("a");
export const numbers = { "a": 0XAB, 'b-c': 1.50, 1: .5, d: 1E3, e: 5., f: 0XFn, "(,)#": /a/ig, url: "http://x/*" };
export class A extends (B) implements C<(D | E)[]> {
  "quoted"!: (string);;
  /** Doc */ @Dec({}) @Other(x => (x.y),) static readonly z = new Foo;
  [Computed]?: "a" | "b";
  get both(): { a: 1, b: 2 } { return (\`a
  b \${(1 + 2)}\`) } // why
}
`;

const styles: Options[] = [
  {},
  { semi: false, singleQuote: true, useTabs: true, trailingComma: "none", endOfLine: "crlf" },
  { printWidth: 20, tabWidth: 8, quoteProps: "consistent", arrowParens: "avoid", bracketSpacing: false },
  { printWidth: 400, objectWrap: "collapse", quoteProps: "preserve" },
];

test.each(styles)("formatting with %o leaves an outline as it is", async (style) => {
  for (const text of [awkward, decorated, mapping, functions, index]) {
    const formatted = await format(text, { ...style, parser: "typescript" });
    expect(outline("a.ts", formatted)).toBe(outline("a.ts", text));
  }
});

test.each([
  ["const a = 1;", "let a = 1;"],
  ["const a = -1;", "const a = +1;"],
  ["const a = 1;", 'const a = "1";'],
  ['const a = "b";', "const a = b;"],
  ["const a = (b + c) * d;", "const a = b + c * d;"],
  ['const a = "b  c";', 'const a = "b c";'],
  ["const a = { b: [] };", "const a = { b: {} };"],
  ["const a = { b: {} };", "const a = { b: {} as B };"],
  ["const a = [b, c];", "const a = [c, b];"],
  ["const a = { ...b, c: 1 };", "const a = { c: 1, ...b };"],
  ["const a = () => ({ ...b, c: 1 });", "const a = () => ({ c: 1, ...b });"],
  ["const a = () => ({ b: 1, c: 2 });", "const a = () => ({ b: 2, c: 1 });"],
  ["type A = keyof B;", "type A = readonly B;"],
  ["type A = (B | C)[];", "type A = B | C[];"],
  ["class A { b!: C }", "class A { b?: C }"],
  ["class A { b: C }", "class A { declare b: C }"],
  ["class A { b() { /* one */ } }", "class A { b() { /* two */ } }"],
  ["class A { /** one */ b }", "class A { /** One */ b }"],
  ["class A { b }", "class A { b // note\n}"],
  ["class A {}", "class A { // note\n}"],
  ["class A {}", "class /* note */ A {}"],
  ["f(a, b);", "f(a /* note */, b);"],
  ['import { a } from "x";', 'import { a } from "y";'],
  ['import { a } from "x";', 'import { a } from "x"; // note'],
  ['export { a } from "x";', 'export { type a } from "x";'],
])("%j differs from %j", (one, other) => {
  expect(outline("a.ts", one)).not.toBe(outline("a.ts", other));
});

test.each([
  ["f({ a: 1, b: { c: 2, d: 3 } });", "f({ b: { d: 3, c: 2 }, a: 1 });"],
  ["const a = () => ({ b: 1, c: 2 });", "const a = () => ({ c: 2, b: 1 });"],
  ['f({ as: "a", name: "b" });', 'f({ name: "b", as: "a" });'],
  ["f({ a: 1 /* why */ });", "f({\n  a: 1 /* why */,\n});"],
])("%j is the same as %j", (one, other) => {
  expect(outline("a.ts", one)).toBe(outline("a.ts", other));
});

test("sorting imports leaves an outline as it is", () => {
  const sorted = 'import { a, b } from "x";\nimport c from "y";\n';
  expect(outline("a.ts", 'import c from "y";\nimport { b, a } from "x";\n')).toBe(outline("a.ts", sorted));
});

test("generated code that does not parse is refused with its file and line", () => {
  expect(() => outline("a.ts", "class A {\n  b: = 1;\n}\n")).toThrow(/a\.ts does not parse, at line 2/);
});

import fc from "fast-check";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { docs } from "../../src/render/comment.js";
import { mendImports } from "../../src/render/templates/mend-imports.js";
import { call, code, literal } from "../../src/render/literal.js";
import { printModule } from "../../src/render/print-module.js";

const awkward = fc.constantFrom(
  "*/",
  "/*",
  "'",
  '"',
  "`",
  "${",
  "\\",
  "\n",
  "\r",
  "\u2028",
  "\0",
  "@ts-expect-error",
  "__proto__",
);
const text = fc.array(fc.oneof(awkward, fc.string({ unit: "binary" }))).map((parts) => parts.join(""));
const evaluate = (source: string) => new Function(`return ${source}`)();

test("any data comes back from its literal", () => {
  const data = fc.array(
    fc.dictionary(text, fc.oneof(text, fc.integer(), fc.array(text)), { noNullPrototype: true }),
  );
  fc.assert(
    fc.property(
      data,
      (value) => void expect(JSON.stringify(evaluate(literal(value)))).toBe(JSON.stringify(value)),
    ),
    { seed: 1, numRuns: 300 },
  );
});

test("any text stays text in a comment and in a constant", () => {
  fc.assert(
    fc.property(text, (value) => {
      const constant = { name: "value", initializer: literal([value]), isExported: false, docs: docs(value) };
      const printed = printModule({
        fileName: "a",
        frame: "support",
        imports: [],
        statements: [{ constant }],
      });
      expect(ts.createSourceFile("a.ts", printed, ts.ScriptTarget.Latest).statements).toHaveLength(1);
      expect(new Function(`${printed}; return value`)()).toEqual([value]);
      expect(printed).not.toMatch(/^[\s/*]*@ts-/m);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a call leaves out what is empty, and breaks its last object when it is long", () => {
  expect(literal(call("f", "a", undefined, { b: undefined }))).toBe('f("a")');
  const long = "x".repeat(90);
  expect(literal(call("f", code("() => A"), { a: [1], long }))).toBe(
    `f(() => A, {\n  a: [1],\n  long: "${long}",\n})`,
  );
});

test.each([
  ['import { A, B } from "a";\n\nA();\n', 'import { A } from "a";\n\nA();\n'],
  ['import { A } from "a";\n\n// A\nb("A");\n', '// A\nb("A");\n'],
  ['import "c";\nimport { A } from "a";\n\nb();\n', 'import "c";\n\nb();\n'],
  ['import { A } from "a";\nimport { B } from "b";\n\nb();\n', "b();\n"],
  ['import { type A as B, C } from "a";\nlet b: B;\n', 'import { type A as B } from "a";\nlet b: B;\n'],
  ['import type { A, B } from "a";\nlet b: B = A;\n', 'import { A, type B } from "a";\nlet b: B = A;\n'],
  [
    'import type { A } from "a";\nlet a: A = { A: b.A };\n',
    'import type { A } from "a";\nlet a: A = { A: b.A };\n',
  ],
  [
    'import type { A } from "./a.js";\nimport { A } from "./a";\nA();\n',
    'import { A } from "./a.js";\nA();\n',
  ],
  ['import { A } from "./a.js";\nclass A {}\n', "class A {}\n"],
])("imports are mended in %j", (before, after) => {
  expect(mendImports(before)).toBe(after);
});

import { format, type Options } from "prettier";
import { describe, expect, test } from "vitest";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { decorated, functions, index, mapping, plain, replaced, type Replacement } from "./samples.js";
import { syncFolder } from "./sync-folder.js";

const path = "Customer.ts";

async function edited(base: string, user: string) {
  const folder = scratchFolder();
  await syncFolder(folder, { [path]: base });
  writeFiles(folder, { [path]: user });
  return folder;
}

async function merge(base: string, user: string, next: string) {
  const folder = await edited(base, user);
  const { report } = await syncFolder(folder, { [path]: next });
  expect((await syncFolder(folder, { [path]: next })).changesFiles).toBe(false);
  return { text: readFiles(folder)[path], report };
}

const atEnd = (code: string): Replacement => [/}\n$/, `${code}\n}\n`];
const addImport = (line: string): Replacement => [/\n\n/, `\n${line}\n\n`];

const edits = {
  method: atEnd("\n  greet() {\n    return `Hello // ${this.name}`;\n  }"),
  decorator: ['  @Column("varchar"', '  @Length(1, 50)\n  @Column("varchar"'],
  heritage: [/class Customer( extends \w+)? /, "class Customer$1 implements Named "],
  comments: [/( {2}id!: number;)/, "  // never reused\n$1 // from a sequence"],
  transformer: ['type: "varchar"', 'type: "varchar", transformer: trim'],
  ownIndex: ["export class", '@Index("mine", ["id"])\nexport class'],
  ownEntry: ["indices: [", 'indices: [{ name: "mine", columns: ["id"] }, '],
  hooks: ['"returnerId" }', '"returnerId", hooks: true }'],
  trailing: [/(name: \{ type.*)/, "$1 // trimmed"],
} satisfies Record<string, Replacement>;

const changes = {
  column: ["  id!: number;\n", '  id!: number;\n\n  @Column("text")\n  nickname!: string;\n'],
  type: ["name!: string", "name!: Buffer"],
  length: ["length: 50", "length: 80"],
  doc: ["on invoices", "on letters"],
  drop: [/\n {2}@Column\("text".*\n.*email.*\n/, ""],
  dropIndex: [/@Index\("ix_email.*\n/, ""],
  parent: ["class Customer ", "class Customer extends Party "],
  abstract: ["export class", "export abstract class"],
  entry: ["    email: {", '    nickname: { type: "text" },\n    email: {'],
  dropEntry: [/ {4}email: \{.*\n/, ""],
  option: ["length: 50", "length: 50, nullable: true"],
  relations: ["  indices:", '  relations: {\n    orders: { type: "one-to-many" },\n  },\n  indices:'],
  dropAssociation: [/.*"orders".*\n/, ""],
  foreignKey: ["returnerId", "returnedBy"],
} satisfies Record<string, Replacement>;

describe("an edit and a schema change that are independent both apply", () => {
  const cases: [string, (keyof typeof edits)[], (keyof typeof changes)[]][] = [
    [
      decorated,
      ["method", "decorator", "heritage", "ownIndex"],
      ["column", "type", "length", "doc", "drop", "dropIndex", "parent", "abstract"],
    ],
    [plain, ["comments", "method"], ["type", "parent"]],
    [
      mapping,
      ["transformer", "ownEntry", "trailing"],
      ["entry", "dropEntry", "length", "option", "relations"],
    ],
    [functions, ["hooks"], ["dropAssociation", "foreignKey"]],
  ];
  for (const [base, editNames, changeNames] of cases) {
    test.each(editNames.flatMap((edit) => changeNames.map((change) => [edit, change] as const)))(
      "%s and %s",
      async (edit, change) => {
        const user = replaced(base, edits[edit]);
        const { text } = await merge(base, user, replaced(base, changes[change]));
        expect(text).toBe(replaced(user, changes[change]));
      },
    );
  }
});

describe("conflicts", () => {
  const dropEmail: Replacement = [/ {2}email.*\n/, ""];
  const addNickname = atEnd("  nickname!: string;");
  const accessors = atEnd('  get nickname() {\n    return "";\n  }\n  set nickname(value) {}');
  const cases: [string, string, Replacement, Replacement, RegExp][] = [
    ["both change a type", plain, ["name!: string", "name!: Name"], changes.type, /edited Customer.name/],
    [
      "both change an option",
      mapping,
      ["length: 50", "length: 60"],
      changes.length,
      /edited Customer.name \(length\)/,
    ],
    ["both change a comment", decorated, ["As printed", "Shown"], changes.doc, /edited Customer.name/],
    ["a deleted member changes", plain, [/ {2}name.*\n/, ""], changes.type, /deleted Customer.name/],
    ["a new column wants a name in use", plain, accessors, addNickname, /added Customer.nickname/],
    [
      "a decorated member goes",
      plain,
      ["  email", "  @IsEmail()\n  email"],
      dropEmail,
      /Customer.email.*gone/,
    ],
    ["a commented member goes", plain, ["null;", "null; // ask first"], dropEmail, /Customer.email.*gone/],
    [
      "an edited entry goes",
      mapping,
      ['"text",', '"text", select: false,'],
      changes.dropEntry,
      /email.*gone/,
    ],
    [
      "a member with a comment inside changes",
      plain,
      ["name!:", "name!: /* ! */"],
      changes.type,
      /Customer.name/,
    ],
    [
      "both add a base class",
      plain,
      ["Customer ", "Customer extends Mine "],
      changes.parent,
      /added Customer/,
    ],
  ];
  test.each(cases)("%s", async (_, base, edit, change, reason) => {
    const unrelated: Replacement = [/^/, "// mine\n\n"];
    const user = replaced(base, edit, unrelated);
    const folder = await edited(base, user);
    const before = readFiles(folder);
    const next = { [path]: replaced(base, change) };
    await expect(syncFolder(folder, next)).rejects.toThrow(reason);
    expect(readFiles(folder)).toEqual(before);

    await syncFolder(folder, next, { force: true });
    const expected = replaced(next[path], unrelated);
    expect(readFiles(folder)).toMatchObject({ [path]: expected, [`${path}.orig`]: user });
  });

  test("include code too deep to parse", async () => {
    const folder = await edited(plain, `${plain}f(${"[".repeat(50_000)}${"]".repeat(50_000)});`);
    await expect(syncFolder(folder, { [path]: plain })).rejects.toThrow("nested too deeply");
  });

  test("include an edited association that gives way to another, rather than pass the edit on", async () => {
    const base = replaced(functions, ['"returns"', '{ singular: "return", plural: "returns" }']);
    const folder = await edited(base, replaced(base, edits.hooks));
    const next = replaced(base, [/"return/g, '"refund']);
    await expect(syncFolder(folder, { [path]: next })).rejects.toThrow(/Customer.returns, and it is gone/);
  });

  test("show both versions and the line", async () => {
    const folder = await edited(plain, replaced(plain, ["name!: string", "name!: Name"]));
    await expect(syncFolder(folder, { [path]: replaced(plain, changes.type) })).rejects.toThrow(
      "Customer.ts:3: You edited Customer.name, and the schema changed it too.\n" +
        "  yours:\n    name!: Name;\n  generated:\n    name!: Buffer;",
    );
  });
});

describe("no conflict", () => {
  test("when both made the same change", async () => {
    const user = replaced(decorated, changes.type, changes.column, edits.method);
    const next = replaced(decorated, changes.type, changes.column, changes.length);
    expect((await merge(decorated, user, next)).text).toBe(replaced(user, changes.length));
  });

  test("when a deleted member is left alone, and later dropped", async () => {
    const user = replaced(decorated, changes.drop);
    const folder = await edited(decorated, user);
    const { report } = await syncFolder(folder, { [path]: replaced(decorated, changes.type) });
    expect(report).toEqual(["~ Customer.name: string -> Buffer", "kept Customer.email: still deleted"]);
    await syncFolder(folder, { [path]: replaced(decorated, changes.length, changes.drop) });
    expect(readFiles(folder)[path]).toBe(replaced(user, changes.length));
  });

  test("when the last generated option or index goes from beside the user's", async () => {
    const options = replaced(decorated, ["nullable: true", "nullable: true, select: false"]);
    const merged = await merge(decorated, options, replaced(decorated, [", { nullable: true }", ""]));
    expect(merged.text).toContain('@Column("text", { select: false })');
    const indices = await merge(
      mapping,
      replaced(mapping, edits.ownEntry),
      replaced(mapping, [/.*indices.*\n/, ""]),
    );
    expect(indices.text).toContain('indices: [{ name: "mine", columns: ["id"] }],');
  });

  test("when both give a decorator its first options", async () => {
    const withOptions = (options: string) =>
      replaced(decorated, ['("integer")', `("integer", { ${options} })`]);
    const { text } = await merge(decorated, withOptions("select: false"), withOptions("unsigned: true"));
    expect(text).toBe(withOptions("unsigned: true, select: false"));
  });

  test("when columns change places, unless the user has ordered them", async () => {
    const swap: Replacement = [/(.*id!.*\n)(.*name!.*\n)/, "$2$1"];
    const user = replaced(plain, edits.method);
    expect((await merge(plain, user, replaced(plain, swap))).text).toBe(replaced(user, swap));
    const ordered = replaced(plain, [/(.*name!.*\n)(.*email!.*\n)/, "$2$1"]);
    expect((await merge(plain, ordered, replaced(plain, swap))).text).toBe(ordered);
  });

  test("when a template's header changes above the user's import", async () => {
    const user = replaced(`// One\n${mapping}`, addImport('import { trim } from "../trim.js";'));
    const { text } = await merge(`// One\n${mapping}`, user, `// Two\n${mapping}`);
    expect(text).toBe(replaced(user, ["One", "Two"]));
  });

  test("when an entry comes after a line comment, or into a class on one line", async () => {
    const user = replaced(mapping, ["length: 50 }", "length: 50 // short\n    }"]);
    const { text } = await merge(mapping, user, replaced(mapping, changes.option));
    expect(text).toMatch(/length: 50, \/\/ short\n +nullable: true\n/);
    const line = await merge("class A { a = 1 }", "class A { a = 1; z() {} }", "class A { a = 1; [b]?: 2 }");
    expect(line.text).toBe("class A { a = 1;\n  [b]?: 2\n  z() {} }");
  });
});

describe("imports", () => {
  const orders: Replacement[] = [
    [/^/, 'import type { Order } from "./order.js";\n\n'],
    atEnd("  orders!: Order[];"),
  ];
  const related = replaced(plain, ...orders);

  test("come and go with the code that needs them", async () => {
    const [user, userRelated] = [replaced(plain, edits.comments), replaced(related, edits.comments)];
    expect((await merge(plain, user, related)).text).toBe(userRelated);
    expect((await merge(related, userRelated, plain)).text).toBe(user);
  });

  test.each(["// @ts-nocheck\n", '"use client";\n/* eslint-disable */\n'])("go below %j", async (top) => {
    expect((await merge(plain, top + plain, related)).text).toBe(top + related);
  });

  test("join and leave an import that has the user's names too", async () => {
    const own: Replacement[] = [
      ["{ Column", "{ BeforeInsert, Column"],
      atEnd("  @BeforeInsert() check() {}"),
    ];
    const change: Replacement[] = [
      [/@Index.*\n/g, ""],
      ["Index, ", "JoinColumn, "],
      ["  email", "  @JoinColumn()\n  email"],
    ];
    const { text } = await merge(decorated, replaced(decorated, ...own), replaced(decorated, ...change));
    expect(text).toBe(replaced(decorated, ...own, ...change));
  });

  test("stay while the user's code needs them", async () => {
    const { text } = await merge(related, replaced(related, atEnd("  last?: Order;")), plain);
    expect(text).toBe(replaced(related, ["orders!: Order[]", "last?: Order"]));
  });

  test("leave their comments behind", async () => {
    const user = replaced(
      related,
      ["import type { Order", "// above\nimport type { /* in */ Order"],
      ['.js";', '.js"; // after'],
    );
    expect((await merge(related, user, plain)).text).toBe(`// above\n/* in */\n// after\n\n${plain}`);
  });

  test("turn from a type into a value", async () => {
    const value = replaced(
      related,
      ["import type", "import"],
      ["  orders", "  @Many(() => Order)\n  orders"],
    );
    const { text } = await merge(related, replaced(related, edits.method), value);
    expect(text).toBe(replaced(value, edits.method));
  });

  test("keep a path that the user changed", async () => {
    const user = replaced(related, ["./order.js", "@app/order"]);
    expect((await merge(related, user, replaced(related, changes.type))).text).toBe(
      replaced(user, changes.type),
    );
  });

  test.each(['import { Order } from "sorting";', "type Order = 1 | -1;"])("clash with %s", async (line) => {
    const folder = await edited(plain, `${line}\n\n${plain}`);
    await expect(syncFolder(folder, { [path]: related })).rejects.toThrow("now imports Order");
    await syncFolder(folder, { [path]: related }, { force: true });
    expect(readFiles(folder)[path]).toBe(related);
  });

  test("follow the exports and entities of an index", async () => {
    const own: Replacement = ["[Customer", "[...extra, Customer"];
    const change: Replacement[] = [
      [/Order/g, "Note"],
      [/order/g, "note"],
      ["Mood, ", ""],
    ];
    const { text } = await merge(index, replaced(index, own), replaced(index, ...change));
    expect(text).toBe(replaced(index, own, ...change));
  });
});

describe("inserted code takes the file's style", () => {
  const styles: Options[] = [
    { useTabs: true, singleQuote: true, endOfLine: "crlf" },
    { tabWidth: 4, semi: false },
  ];
  const cases: [string, Replacement[]][] = [
    [decorated, [changes.column, changes.doc, ["  id!", "  /**\n   * Two\n   * lines\n   */\n  id!"]]],
    [mapping, [changes.entry, changes.relations, addImport('import "./setup.js";')]],
  ];
  test.each(styles)("%o", async (style) => {
    const formatted = async (text: string) =>
      `\uFEFF${await format(text, { ...style, parser: "typescript" })}`;
    for (const [base, change] of cases) {
      const next = replaced(base, ...change);
      expect((await merge(base, await formatted(base), next)).text).toBe(await formatted(next));
    }
  });
});

describe("the report", () => {
  test.each<[string, Replacement, string[]]>([
    [decorated, changes.column, ["+ Customer.nickname"]],
    [decorated, changes.length, ["~ Customer.name: length 50 -> 80"]],
    [decorated, changes.doc, ["~ Customer.name: comment changed"]],
    [decorated, changes.dropIndex, ['- Customer @Index("ix_email")']],
    [mapping, changes.dropEntry, ["- Customer.email"]],
    [mapping, changes.option, ["~ Customer.name: nullable added"]],
    [mapping, changes.relations, ["+ Customer.orders"]],
    [mapping, [/.*indices.*\n/, ""], ['- Customer.indices["ix_email"]']],
    [functions, changes.dropAssociation, ["- Customer.orders"]],
    [functions, ["(50)", "(80)"], ["~ Customer.name: type DataTypes.STRING(50) -> DataTypes.STRING(80)"]],
  ])("case %#", async (base, change, report) => {
    expect((await merge(base, base, replaced(base, change))).report).toEqual(report);
  });

  test("cuts a long list of details short", async () => {
    const next = replaced(mapping, ["length: 50", "length: 50, a: 1, b: 1, c: 1, d: 1, e: 1, f: 1, g: 1"]);
    expect((await merge(mapping, mapping, next)).report).toEqual([
      "~ Customer.name: a added; b added; c added; d added; e added; ...",
    ]);
  });

  test("names a change once, whatever the order of class and mapping", async () => {
    const folder = scratchFolder();
    await syncFolder(folder, { "Customer.schema.ts": mapping, [path]: plain });
    writeFiles(folder, { [path]: replaced(plain, edits.method) });
    const { report } = await syncFolder(folder, {
      "Customer.schema.ts": replaced(mapping, ['"varchar"', '"blob"'], changes.entry),
      [path]: replaced(plain, changes.type, atEnd("  nickname!: string;")),
    });
    expect(report).toEqual([
      "~ Customer.name: string -> Buffer",
      "+ Customer.nickname",
      "kept Customer.greet",
    ]);
  });
});

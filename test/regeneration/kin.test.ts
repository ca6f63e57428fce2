import { expect, test } from "vitest";
import { flavours, folderOf } from "./folder.js";

const [typeorm, , mikroOrm] = flavours;
const table = (column: string, key = "id") =>
  `DROP TABLE IF EXISTS post; CREATE TABLE post (id integer NOT NULL, mark ${column}, PRIMARY KEY (${key}))`;
const decorators = /(?<=\n\n) {2}@[^]*?(?=\n {2}mark!)/;

/** A folder in which the user has put another decorator on `mark`. `$1` stands for the generated options. */
async function replacedBy(flavour: (typeof flavours)[number], imported: string, decorator: string) {
  const folder = await folderOf(flavour, table("text NOT NULL DEFAULT 'a'"));
  const from = flavour.target === "typeorm" ? "typeorm" : "@mikro-orm/core";
  folder.edit(
    "post.ts",
    [/@\w+\((.*)\)(?=\n {2}mark!)/, decorator],
    [/^/, `import ${imported} from "${from}";\n`],
  );
  const onMark = () => decorators.exec(folder.read("post.ts").split("export class")[1]!)![0].trim();
  return { ...folder, onMark };
}

test.each([
  [typeorm, "{ DeleteDateColumn }", "DeleteDateColumn"],
  [typeorm, "{ VersionColumn }", "VersionColumn"],
  [typeorm, "{ Column as Field }", "Field"],
  [typeorm, "{ UpdateDateColumn as Touched }", "Touched"],
  [typeorm, "* as orm", "orm.CreateDateColumn"],
  [mikroOrm, "{ Enum }", "Enum"],
  [mikroOrm, "{ Property as Field }", "Field"],
])("changes merge into a decorator of the same kin: %o, %s", async (flavour, imported, name) => {
  const folder = await replacedBy(flavour, imported, `@${name}($1)`);
  const { warnings } = await folder.migrate(table("text DEFAULT 'b'"));
  expect(folder.onMark()).toMatch(new RegExp(`^@${name}\\([^@]*$`));
  expect(folder.onMark()).toMatch(/(?=.*nullable: true).*"b"/);
  expect(warnings.filter(({ code }) => code.startsWith("column-"))).toEqual([]);
});

test("one without options gains only those that change", async () => {
  const folder = await replacedBy(typeorm, "{ VersionColumn }", "@VersionColumn()");
  await folder.migrate(table("text NOT NULL DEFAULT 'b'"));
  expect(folder.onMark()).toBe('@VersionColumn({ default: "b" })');
  await folder.migrate(table("varchar(9) NOT NULL DEFAULT 'b'"));
  expect(folder.onMark()).toBe('@VersionColumn({ type: "varchar", length: 9, default: "b" })');
});

test("agreeing with the generated option clears a conflict, and the decorator stays", async () => {
  const folder = await replacedBy(typeorm, "{ VersionColumn }", '@VersionColumn({ default: "mine" })');
  await folder.database.exec(table("text NOT NULL DEFAULT 'b'"));
  expect(await folder.refused()).toContain("You edited Post.mark (default)");
  folder.edit("post.ts", ['"mine"', '"b"']);
  await folder.migrate("");
  expect(folder.onMark()).toBe('@VersionColumn({ default: "b" })');
});

test.each([
  [typeorm, "{ VersionColumn }", "@VersionColumn($1)", table("text NOT NULL", "id, mark"), "PrimaryColumn"],
  [mikroOrm, "{ Enum }", "@Enum(() => Mark)", table("text NOT NULL DEFAULT 'b'"), "Property"],
])("--force leaves one decorator: %o, %s", async (flavour, imported, decorator, sql, generated) => {
  const folder = await replacedBy(flavour, imported, decorator);
  await folder.database.exec(sql);
  expect(await folder.refused()).toContain("You edited Post.mark");
  await folder.migrate("", { force: true });
  expect(folder.onMark()).toMatch(new RegExp(`^@${generated}\\(\\{[^@]*\\}\\)$`));
});

test("an alias gives way when the column becomes a key", async () => {
  const folder = await replacedBy(typeorm, "{ Column as Field }", "@Field($1)");
  await folder.migrate(table("text NOT NULL", "id, mark"));
  expect(folder.onMark()).toMatch(/^@PrimaryColumn\([^@]*$/);
});

test("my relation that names no other side does not mind a new name for that", async () => {
  const folder = await folderOf(typeorm);
  folder.edit("invoice.ts", [", (c) => c.invoices", ""]);
  await folder.migrate("", { tables: { customer: { navigations: { invoices: "bills" } } } });
  expect(folder.read("invoice.ts")).not.toContain("bills");
});

test("a decorator of the same name in another ORM does not get my options", async () => {
  const folder = await folderOf(typeorm);
  folder.edit("invoice.ts", [/@ManyToOne\([^{]*\{/, "$& persistence: true,"]);
  await folder.migrate("", { ...mikroOrm, force: true });
  expect(folder.read("invoice.ts")).not.toContain("persistence");
  expect(folder.read("invoice.ts.orig")).toContain("persistence");
});

test("two decorators that map one property are reported", async () => {
  const folder = await replacedBy(typeorm, "{ VersionColumn }", "$&\n  @VersionColumn($1)");
  expect((await folder.run()).warnings).toContainEqual({
    code: "column-mapped-twice",
    object: "post.mark",
    message: expect.stringContaining("@Column and @VersionColumn"),
  });
});

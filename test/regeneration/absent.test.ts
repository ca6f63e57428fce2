import { describe, expect, test } from "vitest";
import { writeFiles } from "../support/scratch.js";
import { flavours, folderOf, mainFlavours } from "./folder.js";
import { gitIn } from "./history.js";
import { addMethod, manifest } from "./project.js";
import { addOption, method, renameClass, renameInEditor } from "./user-edits.js";

const customer = (more = ", email varchar(50) NOT NULL") =>
  `CREATE TABLE customer (id integer PRIMARY KEY${more}, name varchar(50) NOT NULL)`;
const invoice = (more = ", customer_id integer REFERENCES customer (id)") =>
  `CREATE TABLE invoice (id integer PRIMARY KEY${more})`;
const branch = (...tables: string[]) =>
  ["DROP TABLE IF EXISTS invoice", "DROP TABLE IF EXISTS customer", ...tables].join("; ");
const main = branch(customer(), invoice());

const branches = {
  "the column": branch(customer(""), invoice()),
  "the column, and with another in its place": branch(customer(", phone text"), invoice()),
  "the foreign key": branch(customer(), invoice("")),
  "the table": branch(invoice("")),
  "the other table": branch(customer()),
};

const codeOf = (files: Record<string, string>) =>
  Object.fromEntries(Object.entries(files).filter(([path]) => /^(?!support\/).*\.ts$/.test(path)));

describe.each(mainFlavours)("$target, $style", (flavour) => {
  async function editedFolder() {
    const folder = await folderOf(flavour, main);
    renameInEditor(folder, "customer", "email", "mail");
    renameInEditor(folder, "invoice", "customer", "buyer");
    addOption(folder, flavour, "customer", "mail");
    folder.edit("customer.ts", method("this.mail"), [/ {2}(declare )?mail[!:].*/, "  // Mine\n$& // too"]);
    folder.edit("invoice.ts", [/ {2}(declare )?buyer[?!:]/, "  // Who pays\n$&"]);
    renameClass(folder, "Customer", "Client");
    folder.move("customer.ts", "crm/client.ts");
    return folder;
  }

  test.each(Object.entries(branches))(
    "my names and edits come back from a branch without %s",
    async (_, other) => {
      const folder = await editedFolder();
      await folder.migrate("");
      const before = folder.files();
      await folder.migrate(other, { force: true });
      expect(codeOf(folder.files())).not.toEqual(codeOf(before));
      await folder.migrate(main);
      expect(codeOf(folder.files())).toEqual(codeOf(before));
      expect(JSON.parse(folder.read(manifest))).toEqual(JSON.parse(before[manifest]!));
    },
  );

  test.each(["the column", "the table"] as const)(
    "so do those that no run saw before %s went",
    async (what) => {
      const [folder, twin] = [await editedFolder(), await editedFolder()];
      await twin.migrate("");
      await folder.migrate(branches[what], { force: true });
      await folder.migrate(main);
      expect(codeOf(folder.files())).toEqual(codeOf(twin.files()));
    },
  );

  test("a name and a place come back without --force, though the files were deleted", async () => {
    const folder = await folderOf(flavour, main);
    renameInEditor(folder, "customer", "email", "mail");
    folder.move("customer.ts", "crm/customer.ts");
    await folder.migrate("");
    const before = codeOf(folder.files());
    await folder.migrate(branches["the column"]);
    await folder.migrate(branches["the table"]);
    expect(Object.keys(folder.files()).join()).not.toContain("customer");
    await folder.migrate(main);
    expect(codeOf(folder.files())).toEqual(before);
  });
});

test("an edit that comes back meets what changed meanwhile, and has its import again", async () => {
  const folder = await folderOf(flavours[0], main);
  const imported = 'import { IsEmail } from "class-validator";\n';
  folder.edit("customer.ts", [/^/, imported], ["  email!", "  @IsEmail()\n$&"]);
  await folder.migrate(branches["the column"], { force: true });
  folder.edit("customer.ts", [imported, ""]);
  renameClass(folder, "Customer", "Client");
  const naming = { propertyCase: "pascal" } as const;
  await folder.migrate("ALTER TABLE customer RENAME TO person", {
    naming,
    renames: { tables: { customer: "person" } },
  });
  const { changes } = await folder.migrate("ALTER TABLE person ADD email varchar(80)", { naming });
  expect(changes).toContain("+ Client.Email: with your earlier edits");
  expect(folder.read("customer.ts")).toContain(imported);
  expect(folder.read("customer.ts")).toMatch(/length: 80.*\n {2}@IsEmail\(\)\n {2}Email!: string \| null;/);
});

test("a name that another column has taken meanwhile stays with that one", async () => {
  const folder = await folderOf(flavours[0], main);
  renameInEditor(folder, "customer", "email", "mail");
  await folder.migrate(branches["the column"]);
  await folder.migrate(branch(customer(", mail text"), invoice()));
  const { model } = await folder.migrate(branch(customer(", email text, mail text"), invoice()));
  expect(model.entities[0]!.properties.map(({ name }) => name)).toEqual(["id", "email", "mail", "name"]);
});

test("edits come back from a branch that is older than a stated rename", async () => {
  const folder = await folderOf(flavours[0], main);
  const renames = { columns: { customer: { address: "email" } } };
  folder.edit("customer.ts", ["  email!", "  // Mine\n$&"]);
  const before = folder.read("customer.ts");
  await folder.migrate("ALTER TABLE customer RENAME email TO address", { renames, force: true });
  await folder.migrate("ALTER TABLE customer RENAME address TO email", { renames });
  expect(folder.read("customer.ts")).toBe(before);
});

test("a kept file does not go unasked to another table that appears later", async () => {
  const folder = await folderOf(flavours[0], main);
  folder.edit("invoice.ts", addMethod);
  await folder.migrate(branches["the other table"]);
  await folder.database.exec("CREATE TABLE invoices (number integer PRIMARY KEY)");
  expect(await folder.refused()).toContain('{ "invoice": "invoices" }');
});

test("names and edits come back through git, and when git has restored the code alone", async () => {
  const folder = await folderOf(flavours[0], main);
  const git = gitIn(folder.out);
  renameInEditor(folder, "customer", "email", "mail");
  folder.edit("customer.ts", ["  mail!", "  // Mine\n$&"]);
  await folder.migrate("");
  git.commit();
  const before = codeOf(folder.files());
  git("switch", "--quiet", "--create", "without");
  await folder.migrate(branches["the column"], { force: true });
  git.commit();
  git("switch", "--quiet", "main");
  expect(await folder.migrate(main)).toMatchObject({ changed: false });

  git.merge("without");
  await folder.migrate("");
  expect(codeOf(folder.files())).toEqual(before);

  await folder.migrate(branches["the column"], { force: true });
  writeFiles(folder.out, before);
  await folder.migrate(main);
  expect(codeOf(folder.files())).toEqual(before);
});

import { describe, expect, test } from "vitest";
import type { GenerateResult } from "../../src/index.js";
import { writeFiles } from "../support/scratch.js";
import { flavours, folderOf, triedFlavours } from "./folder.js";
import { addMethod, addNickname, manifest, shop } from "./project.js";
import { method, ownClass, ownColumn, ownOption, ownRelation, renameInEditor } from "./user-edits.js";

const codesOf = ({ warnings }: GenerateResult) =>
  warnings
    .filter(({ code }) => !/^(mikro-orm|typeorm|sequelize)/.test(code))
    .map(({ code, object }) => `${code} ${object}`);
const code = (files: Record<string, string>) =>
  Object.entries(files)
    .flatMap(([path, text]) => (path.endsWith(".ts") && !path.startsWith("support/") ? text : []))
    .join("\n");

describe.each(triedFlavours)("$target, $style", (flavour) => {
  const project = (script?: string) => folderOf(flavour, script);

  test("my property for a column that then appears is that column's property", async () => {
    const folder = await project();
    ownColumn(folder, flavour, "customer", "password", "password_hash");
    expect(codesOf(await folder.run())).toEqual(["column-not-found customer.password_hash"]);
    const result = await folder.migrate("ALTER TABLE customer ADD password_hash text NOT NULL DEFAULT ''");
    expect(codesOf(result)).toEqual([]);
    expect(code(folder.files())).not.toContain("passwordHash");
    expect(folder.read(folder.mappingOf("customer")).match(/password_hash/g)).toHaveLength(1);
    expect(folder.read(folder.mappingOf("customer"))).toContain(ownOption(flavour));

    await folder.migrate("CREATE INDEX ix_password ON customer (password_hash, name)");
    expect(folder.read(folder.mappingOf("customer"))).toMatch(
      /ix_password[^]*\["password(_hash)?", "name"\]/,
    );
  });

  test("my relation for a foreign key that then appears is its navigation", async () => {
    const folder = await project();
    ownRelation(
      folder,
      flavour,
      { name: "Note", file: "note" },
      { name: "Customer", file: "customer" },
      "writer",
      "customer_id",
    );
    const result = await folder.migrate("ALTER TABLE note ADD customer_id integer REFERENCES customer (id)");
    expect(codesOf(result)).toEqual([]);
    const note = result.model.entities.find(({ name }) => name === "Note")!;
    expect(note.navigations.map(({ name }) => name)).toEqual(["writer"]);
    expect(folder.read("note.ts")).not.toMatch(/\bcustomer[?!]/);
    expect(folder.read("customer.ts")).toMatch(/\bnotes\b/);
  });

  test("my class for a table that then appears is its class", async () => {
    const folder = await project();
    ownClass(folder, flavour, "Voucher", "sales/voucher", "coupon");
    const result = await folder.migrate(
      "CREATE TABLE coupon (id integer PRIMARY KEY, code text, customer_id integer REFERENCES customer)",
    );
    expect(codesOf(result)).toEqual([]);
    expect(Object.keys(folder.files()).join()).not.toContain("coupon");
    expect(folder.read("sales/voucher.ts")).toMatch(/customer\?[^]*mine\(\)|mine\(\)[^]*customer\?/);
    expect(folder.read("sales/voucher.ts")).toContain('"../customer.js"');
    expect(folder.read("index.ts")).toContain('export { Voucher } from "./sales/voucher.js"');
    await folder.migrate("ALTER TABLE coupon ADD amount integer");
    expect(folder.read("sales/voucher.ts")).toContain("amount");
  });

  test("a property that I renamed keeps my name when its column is indexed, and a drop is seen", async () => {
    const folder = await project();
    renameInEditor(folder, "customer", "email", "mail");
    const { changes } = await folder.migrate("CREATE INDEX ix_email ON customer (email, name)");
    expect(changes).toContain("~ Customer.mail: renamed from email, as in your code");
    const mapping = folder.read(folder.mappingOf("customer"));
    expect(mapping).toMatch(/(name|fieldName|field): "email"/);
    expect(mapping).toContain(flavour.target === "sequelize" ? '["email", "name"]' : '["mail", "name"]');
    expect(folder.read("customer.ts")).not.toMatch(/\bemail[!?:]/);

    await folder.migrate("", { naming: { propertyCase: "pascal" } });
    expect(folder.read("customer.ts")).toMatch(/\bName[!:][^]*\bmail[!?:]/);
    await folder.migrate("DROP INDEX ix_email; ALTER TABLE customer DROP email");
    expect(code(folder.files())).not.toContain("mail");
  });

  test("a navigation that I renamed is followed by its other side", async () => {
    const folder = await project();
    renameInEditor(folder, "invoice", "customer", "buyer");
    folder.edit("customer.ts", [/\binvoices(?=\?| =)/, "bills"]);
    expect(codesOf(await folder.migrate(addNickname))).toEqual([]);
    expect(code(folder.files())).not.toMatch(
      /\binvoices\b|\.customer\b|(inverseSide|mappedBy|as): "customer"/,
    );
    expect(folder.read(folder.mappingOf("customer"))).toContain("bills");
    expect(folder.read(folder.mappingOf("invoice"))).toContain("buyer");
  });

  test("a class that I renamed and moved is followed by every file", async () => {
    const folder = await project();
    writeFiles(folder.out, {
      "mine.ts": 'import { Customer } from "./customer.js";\nexport const all = { Customer };\n',
    });
    folder.edit("customer.ts", [/\bCustomer\b/g, "Client"], addMethod);
    folder.move("customer.ts", "crm/client.ts");
    const { changes } = await folder.migrate(addNickname);
    expect(changes).toEqual(
      expect.arrayContaining(["~ Client: renamed from Customer, as in your code", "+ Client.nickname"]),
    );
    expect(folder.files()).not.toHaveProperty(["customer.ts"]);
    expect(folder.read("crm/client.ts")).toMatch(/"\.\.\/invoice\.js"[^]*nickname[^]*greet/);
    expect(folder.read("invoice.ts")).toContain('{ Client } from "./crm/client.js"');
    expect(folder.read("mine.ts")).toBe(
      'import { Client } from "./crm/client.js";\nexport const all = { Customer: Client };\n',
    );
    expect(folder.read("index.ts")).not.toMatch(/\bCustomer\b/);
  });

  test("my methods move along with a renamed table, and with a new name or suffix", async () => {
    const folder = await project();
    folder.edit("customer.ts", method("this.email as unknown as Customer"));
    folder.move("customer.ts", "crm/customer.ts");
    const { changes } = await folder.migrate("ALTER TABLE customer RENAME TO client", {
      renames: { tables: { customer: "client" } },
    });
    expect(changes).toContain("~ Client: renamed from Customer");
    expect(changes).not.toContain("- Customer");
    expect(folder.read("crm/client.ts")).toContain("this.email as unknown as Client");

    await folder.migrate("", { tables: { client: { name: "Buyer" } }, naming: { fileSuffix: ".entity" } });
    expect(folder.read("crm/buyer.entity.ts")).toContain("this.email as unknown as Buyer");
    expect(Object.keys(folder.files()).join()).not.toMatch(/customer|client|\.orig/);
  });

  test("my edits and uses move along with a renamed column", async () => {
    const folder = await project();
    folder.edit("customer.ts", [/ {2}(declare )?name[!:]/, "  // Mine\n$&"], method("this.name"));
    folder.edit("invoice.ts", method("[this.customer?.name, { name: 1 }.name]"));
    const { changes } = await folder.migrate("ALTER TABLE customer RENAME name TO full_name", {
      renames: { columns: { customer: { name: "full_name" } } },
    });
    expect(changes).toContain("~ Customer.fullName: renamed from name");
    expect(folder.read("customer.ts")).toMatch(/\/\/ Mine\n {2}(declare )?fullName[^]*this\.fullName/);
    expect(folder.read("invoice.ts")).toContain("[this.customer?.fullName, { name: 1 }.name]");
  });

  test("a rename that cannot be told from a drop and an add stops, until it is stated", async () => {
    const folder = await project();
    folder.edit("customer.ts", method("this.email"));
    folder.edit("note.ts", addMethod);
    await folder.database.exec("ALTER TABLE customer RENAME email TO mail; ALTER TABLE note RENAME TO memo");
    const message = await folder.refused();
    expect(message).toContain('renames: { "columns": { "customer": { "email": "mail" } } }');
    expect(message).toContain('renames: { "tables": { "note": "memo" } }');
    await folder.migrate("", {
      renames: { tables: { note: "memo" }, columns: { customer: { email: "mail" } } },
    });
    expect(folder.read("customer.ts")).toContain("this.mail");
    expect(folder.read("memo.ts")).toContain("greet");
  });

  test("a change of style or target lists the edits that it cannot carry over", async () => {
    const folder = await project();
    const mapping = folder.mappingOf("customer");
    folder.edit(mapping, [/(?<=name: \{|@\w+\(\{(?= type: "(varchar|text)"))/, ` ${ownOption(flavour)},`]);
    folder.edit("customer.ts", addMethod);
    const other = flavour.style === "schema" ? flavours[0] : flavours[1];
    const message = await folder.refused(other);
    expect(message).toMatch(
      new RegExp(`cannot carry over your edit to Customer.name.*\n.*\n +${ownOption(flavour)}`),
    );
    expect(message).not.toMatch(/the schema|greet/);
    await folder.migrate("", { ...other, force: true });
    expect(folder.read("customer.ts")).toContain("greet");
  });

  test("after a merge that takes one side of the code and the other of the manifest, the run says what is wrong", async () => {
    const folder = await project();
    folder.edit("customer.ts", addMethod);
    const mine = folder.files();
    await folder.migrate(`${addNickname}; CREATE TABLE tag (id integer PRIMARY KEY)`);
    const theirs = folder.files();

    writeFiles(folder.out, { ...mine, [manifest]: theirs[manifest]! });
    const { warnings } = await folder.run();
    expect(warnings).toContainEqual({
      code: "column-not-mapped",
      object: "customer.nickname",
      message: expect.stringContaining("--adopt"),
    });
    expect(warnings.map(({ code }) => code)).toContain("entity-not-listed");
    expect(codesOf(await folder.migrate("", { adopt: true }))).toEqual([]);
    expect(folder.read("customer.ts")).toBe(theirs["customer.ts"]);
    expect(folder.read(folder.mappingOf("customer"))).toBe(theirs[folder.mappingOf("customer")]);

    writeFiles(folder.out, { ...theirs, [manifest]: mine[manifest]! });
    expect(codesOf(await folder.migrate(""))).toEqual([]);
    expect({ ...folder.files(), [manifest]: "" }).toEqual({ ...theirs, [manifest]: "" });
  });

  test("my type for a JSON column stays when the column becomes NOT NULL", async () => {
    const table = "CREATE TABLE setting (id integer PRIMARY KEY, value json";
    const folder = await project(`${shop}; ${table})`);
    folder.edit("setting.ts", [/(value[!?]?: )[^;]+/, "$1Record<string, number> | null"]);
    await folder.migrate(`DROP TABLE setting; ${table} NOT NULL)`);
    expect(folder.read("setting.ts")).toMatch(/value!?: Record<string, number>;/);
  });
});

test("a conflict blames the setting, when that is what changed the code", async () => {
  const folder = await folderOf();
  folder.edit("customer.ts", ["name!: string", "name!: Name"]);
  const message = await folder.refused({ tables: { customer: { columns: { name: { type: "Text" } } } } });
  expect(message).toContain(
    "You edited Customer.name, and a setting or a new version of Tablewright changed it too.",
  );
});

test("a column that is mapped twice is reported on every run, and mine takes over once the other is deleted", async () => {
  const folder = await folderOf();
  ownColumn(folder, flavours[0], "customer", "mail", "email");
  expect(codesOf(await folder.run())).toEqual(["column-mapped-twice customer.email"]);
  folder.edit("customer.ts", [/ {2}@Column.*\n {2}email!.*\n\n/, ""]);
  expect(codesOf(await folder.migrate(""))).toEqual([]);
});

test("a name of mine that the config or the generated code overrules is a conflict", async () => {
  const folder = await folderOf();
  const tables = { customer: { columns: { email: { name: "address" } } } };
  await folder.run({ tables });
  renameInEditor(folder, "customer", "address", "mail");
  folder.edit("note.ts", [/\bNote\b/g, "Date"]);
  const message = await folder.refused({ tables });
  expect(message).toContain("You call address mail, but the config calls it address.");
  expect(message).toContain("You call Note Date, but");
});

test("two classes with edits do not trade files", async () => {
  const folder = await folderOf();
  folder.edit("note.ts", addMethod);
  const tables = { note: { name: "Invoice" }, invoice: { name: "Note" } };
  expect(await folder.refused({ tables })).toContain("Rename one class at a time");
});

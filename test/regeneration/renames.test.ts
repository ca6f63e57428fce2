import { describe, expect, test } from "vitest";
import { hasServer } from "../support/databases.js";
import { writeFiles } from "../support/scratch.js";
import { flavours, folderOf, mainFlavours } from "./folder.js";
import { addMethod, shop } from "./project.js";
import { addOption, method, ownOption, renameInEditor } from "./user-edits.js";

const account = (table: string, column: string) =>
  `CREATE TABLE ${table} (id integer PRIMARY KEY, ${column}, name varchar(50) NOT NULL)`;
const withToken = account("account", "reset_token char(64)");
const withNickname = `DROP TABLE account; ${account("account", "nickname varchar(20)")}`;

describe.each(mainFlavours)("$target, $style", (flavour) => {
  test("a new column in the place of a dropped one gets none of my code", async () => {
    const folder = await folderOf(flavour, withToken);
    folder.edit("account.ts", method("this.resetToken"));
    addOption(folder, flavour, "account", "resetToken");
    await folder.database.exec(withNickname);
    const message = await folder.refused();
    expect(message).toContain('`renames: { "columns": { "account": { "reset_token": "nickname" } } }`');
    expect(message).toContain("If it was not, run with --force");
    await folder.migrate("", { force: true });
    expect(folder.read("account.ts")).toMatch(/nickname[^]*return this\.resetToken/);
    expect(folder.read(folder.mappingOf("account"))).not.toContain(ownOption(flavour));
  });

  test("a new table with the columns of a dropped one gets none of my code", async () => {
    const folder = await folderOf(flavour, withToken);
    folder.edit("account.ts", addMethod);
    await folder.database.exec(`DROP TABLE account; ${account("robot", "reset_token char(64)")}`);
    expect(await folder.refused()).toContain('`renames: { "tables": { "account": "robot" } }`');
    await folder.migrate("", { force: true });
    expect(folder.read("account.ts")).toContain("greet");
    expect(folder.read("robot.ts")).not.toContain("greet");
  });

  test("with no edit at stake, a drop and an add go through", async () => {
    const folder = await folderOf(flavour, `${withToken}; ${shop}`);
    folder.edit("account.ts", method("this.name"));
    folder.edit("invoice.ts", method("({ resetToken: 1 }).resetToken"));
    const { changes } = await folder.migrate(`${withNickname}; ALTER TABLE note RENAME TO memo`);
    expect(changes).toEqual(
      expect.arrayContaining(["- Account.resetToken", "+ Account.nickname", "- Note", "+ Memo"]),
    );
  });
});

type Folder = Awaited<ReturnType<typeof folderOf>>;

test.each<[string, (folder: Folder) => void, string]>([
  [
    "Customer.email",
    ({ edit }) => edit("invoice.ts", method("this.customer?.email")),
    "customer RENAME email TO mail",
  ],
  [
    "Customer.name",
    ({ edit }) => edit("customer.ts", ["export class", '@Index(["name"])\n$&']),
    "customer RENAME name TO title",
  ],
  [
    "Invoice.buyer",
    (folder) => renameInEditor(folder, "invoice", "customer", "buyer"),
    "invoice RENAME customer_id TO client_id",
  ],
  [
    "Invoice.buyer",
    (folder) => renameInEditor(folder, "invoice", "customer", "buyer"),
    "customer RENAME TO client",
  ],
  [
    "Note",
    ({ out }) => writeFiles(out, { "mine.ts": 'export { Note } from "./note.js";\n' }),
    "note RENAME TO memo",
  ],
  ["Note", ({ move }) => move("note.ts", "misc/note.ts"), "note RENAME TO memo"],
])("the run asks when %s is at stake: %#", async (subject, edit, change) => {
  const folder = await folderOf();
  edit(folder);
  await folder.database.exec(`ALTER TABLE ${change}`);
  expect(await folder.refused()).toContain(`You edited or use ${subject}. `);
});

test("the run asks before another table gets my class by its name", async () => {
  const folder = await folderOf();
  folder.edit("note.ts", addMethod);
  await folder.database.exec("DROP TABLE note; CREATE TABLE notes (pitch integer PRIMARY KEY)");
  expect(await folder.refused()).toContain('{ "note": "notes" }');
});

test("a mapping that I have pointed at the new table and column states the rename", async () => {
  const folder = await folderOf();
  folder.edit("note.ts", addMethod, ['"note"', '"memo"'], ['{ type: "text",', '$& name: "words",']);
  await folder.migrate("ALTER TABLE note RENAME body TO words; ALTER TABLE note RENAME TO memo");
  expect(folder.read("memo.ts")).toMatch(/words!:[^]*greet/);
});

describe.for(["sqlite", "postgres", "mysql"] as const)("on %s", (engine) => {
  const start = async (script: string, uses: string) => {
    const folder = await folderOf(flavours[0], script, engine);
    folder.edit("account.ts", method(uses));
    return folder;
  };
  const isThere = engine === "sqlite" || hasServer[engine];

  test.runIf(isThere)("a named constraint that stays proves a rename", async () => {
    const folder = await start(
      `${account("account", "token varchar(64)")}; CREATE INDEX ix_lookup ON account (token);
      CREATE TABLE visit (id integer PRIMARY KEY, who integer, CONSTRAINT fk_who FOREIGN KEY (who) REFERENCES account (id))`,
      "this.token",
    );
    await folder.migrate("ALTER TABLE account RENAME COLUMN token TO secret");
    await folder.migrate("ALTER TABLE account RENAME TO member");
    expect(folder.read("member.ts")).toContain("return this.secret");
  });

  test.runIf(isThere)("a name that the engine gives again proves nothing", async () => {
    const keyed = (column: string) =>
      `CREATE TABLE account (${column} integer PRIMARY KEY, FOREIGN KEY (${column}) REFERENCES team (id))`;
    const folder = await start(
      `CREATE TABLE team (id integer PRIMARY KEY); ${keyed("lead_id")}`,
      "this.leadId",
    );
    await folder.database.exec(`DROP TABLE account; ${keyed("rival_id")}`);
    expect(await folder.refused()).toContain('{ "lead_id": "rival_id" }');
  });
});

test.runIf(hasServer.postgres)(
  "on PostgreSQL, a key or sequence that keeps its name proves a rename",
  async () => {
    const folder = await folderOf(
      flavours[0],
      "CREATE TABLE note (id serial PRIMARY KEY, body text)",
      "postgres",
    );
    folder.edit("note.ts", method("this.id"));
    await folder.migrate("ALTER TABLE note RENAME id TO number");
    await folder.migrate("ALTER TABLE note RENAME TO memo");
    expect(folder.read("memo.ts")).toContain("return this.number");
  },
);

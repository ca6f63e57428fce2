import { describe, expect, test } from "vitest";
import type { Column } from "../../src/catalog/column.js";
import { modelConfigSchema } from "../../src/config/model-config-schema.js";
import { validate } from "../../src/config/validate.js";
import type { ModelConfig } from "../../src/normalize/options.js";
import { entity, refusal, run, table, warned } from "./support.js";

const time = (name: string, nullable = false): Column => ({
  name,
  type: { raw: "timestamp with time zone", name: "timestamp with time zone" },
  nullable,
});

const tables = [
  table("member", ["id pk", "password text", "revision", time("created_at"), time("deleted_at", true)]),
  table("password_reset", [
    "id pk",
    "member_id >member",
    "created_at text",
    time("sent_at"),
    time("seen_at"),
  ]),
  table("crm.lead", ["id pk", time("created_at"), time("deleted_at")]),
  table("roster", ["password text", time("created_at")], { kind: "view" }),
];

function given(config: ModelConfig, trait: "role" | "hidden" | "options" | "typeOverride") {
  const found = run(tables, config).model.entities.flatMap(({ name, properties }) =>
    properties.filter((one) => trait in one).map((one) => [`${name}.${one.name}`, one[trait]]),
  );
  return Object.fromEntries(found);
}

const passedOver = (config: ModelConfig) =>
  run(tables, config).warnings.map(({ code, object }) => `${code} ${object}`);

describe("columns", () => {
  test("a glob gives a role where it fits, warns where it does not, and is silent on a view", () => {
    const columns = { "*.created_at": { role: "created" }, "*.deleted_at": { role: "deleted" } } as const;
    expect(given({ columns }, "role")).toEqual({
      "Lead.createdAt": "created",
      "Member.createdAt": "created",
      "Member.deletedAt": "deleted",
    });
    expect(passedOver({ columns })).toEqual([
      "column-passed-over crm.lead.deleted_at",
      "column-passed-over public.password_reset.created_at",
    ]);
  });

  test("the parts of a glob match apart, and a view's column is hidden too", () => {
    expect(given({ columns: { "*.password*": { hidden: true } } }, "hidden")).toEqual({
      "Member.password": true,
      "Roster.password": true,
    });
    expect(given({ columns: { "crm.*.created*": { hidden: true } } }, "hidden")).toEqual({
      "Lead.createdAt": true,
    });
    expect(given({ columns: { "pub*.password": { hidden: true } } }, "hidden")).toEqual({});
  });

  test("a later entry wins setting by setting, and one under tables over all", () => {
    const config: ModelConfig = {
      tables: { member: { columns: { password: { type: "Hash", options: { c: 3 } } } } },
      columns: {
        "*.password": { hidden: true, type: "Secret", options: { a: 1, b: 1, c: 1 } },
        "member.pass*": { options: { b: 2, c: 2 } },
        "roster.password": { hidden: false },
        "*.created_at": { role: "created" },
        "{lead,password_reset}.created_at": { role: false },
      },
    };
    expect(given(config, "options")["Member.password"]).toEqual({ a: 1, b: 2, c: 3 });
    expect(given(config, "hidden")).toEqual({ "Member.password": true });
    expect(given(config, "typeOverride")).toMatchObject({
      "Member.password": { type: "Hash" },
      "Roster.password": { type: "Secret" },
    });
    expect(given(config, "role")).toEqual({ "Member.createdAt": "created" });
    expect(passedOver(config)).toEqual([]);
  });

  test("of two columns with one role, the one that is named has it, and else neither", () => {
    const glob = { "password_reset.s*_at": { role: "updated" } } as const;
    expect(given({ columns: glob }, "role")).toEqual({});
    expect(passedOver({ columns: glob })).toHaveLength(2);
    const columns = {
      "password_reset.seen_at": { role: "updated" },
      "*.sent_at": { role: "updated" },
    } as const;
    expect(given({ columns }, "role")).toEqual({ "PasswordReset.seenAt": "updated" });
    expect(Object.keys(given({ columns: { "*.s*_at": { role: "computed" } } }, "role"))).toHaveLength(2);
  });

  test("a glob passes over keys, and one that matches nothing warns", () => {
    const columns = { "password_reset.*id": { hidden: true }, "*.nothing": { hidden: true } };
    expect(given({ columns }, "hidden")).toEqual({});
    expect(passedOver({ columns })).toEqual([
      'unused-glob columns["*.nothing"]',
      "column-passed-over public.password_reset.id",
      "column-passed-over public.password_reset.member_id",
    ]);
  });

  test.each<[ModelConfig["columns"], string]>([
    [{ "member.pasword": { hidden: true } }, 'Did you mean "member.password"?'],
    [{ password: { hidden: true } }, 'write "*.password"'],
    [{ "member.id": { role: "version" } }, "it is part of the key"],
    [{ "password_reset.member_id": { hidden: true } }, "a foreign key joins by it"],
    [{ "member.password": { role: "version" } }, "its type is text, not an integer"],
    [{ "crm.lead.deleted_at": { role: "deleted" } }, "it cannot be null"],
    [{ "roster.created_at": { role: "created" } }, "its entity is read-only"],
    [{ "lead.created_at": { role: "updated" }, "lead.deleted_at": { role: "updated" } }, "only one"],
  ])("%j is refused", (columns, message) => expect(refusal(tables, { columns })).toContain(message));

  test("a base class takes only the columns whose settings agree", () => {
    const { model } = run(tables, {
      columns: { "member.created_at": { role: "created" } },
      inheritance: [{ strategy: "table-per-concrete-class", name: "Base", tables: ["member", "crm.lead"] }],
    });
    expect(model.baseClasses[0]?.properties.map(({ name }) => name)).toEqual(["id"]);
  });

  const cyclic: unknown[] = [];
  cyclic.push(cyclic);
  test.each([[() => 1], [new Date()], [NaN], [1n], [{ to: [() => 1] }], [cyclic], [undefined]])(
    "an option that is no plain data is refused (%#)",
    (value) => {
      const config = { tables: { member: { columns: { password: { options: { transformer: value } } } } } };
      expect(() => validate(modelConfigSchema, config, "config")).toThrow(
        /options\.transformer: expected plain data/,
      );
    },
  );
});

describe("navigations", () => {
  test("options go by the names in the code, the later over the earlier", () => {
    const { model } = run(tables, {
      tables: { member: { name: "User", navigations: { passwordResets: "resets" } } },
      navigations: {
        "*.*": { options: { eager: false, lazy: false } },
        "User.resets": { options: { eager: true } },
      },
    });
    expect(entity(model, "User").navigations[0]?.options).toEqual({ eager: true, lazy: false });
    expect(entity(model, "PasswordReset").navigations[0]?.options).toEqual({ eager: false, lazy: false });
  });

  test("a misspelt name is refused, and one that the run leaves out only warns", () => {
    const options = { options: { cascade: true } };
    expect(refusal(tables, { navigations: { "Member.resets": options } })).toContain("Member.passwordResets");
    const narrowed = run(
      tables,
      { navigations: { "Member.passwordResets": options } },
      { isSelected: ({ name }) => name === "member" },
    );
    expect(warned(narrowed)).toEqual(['config-not-applied navigations["Member.passwordResets"]']);
  });
});

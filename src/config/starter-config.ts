/** What `init` writes. */
export const starterConfig = `import { defineConfig } from "tablewright";

export default defineConfig({
  // A connection string, a SQLite file or a snapshot. Without it, DATABASE_URL is read from the
  // environment or from .env, which keeps the password out of this file.
  // source: "sqlite:app.db",

  out: "src/entities",
  target: "typeorm", // or "mikro-orm", "sequelize", "none"
  style: "schema", // or "decorators"

  // A new folder gets the defaults of edition 2, and an older one keeps its edition until you set this.
  // edition: 2,

  // The zone of times that the database stores without one.
  // timeZone: "UTC", // or "local"

  // Globs of what to read. The tables of migration tools are left out unless \`include\` names them.
  // schemas: ["public"],
  // include: ["order*"],
  // exclude: ["*_backup"],

  // naming: { stripPrefixes: ["tbl"], irregular: { person: "persons" }, fileSuffix: ".entity" },

  // Warnings to hide, by code or by object.
  // silence: ["no-key", "legacy_*"],

  // TypeScript types by database type.
  // types: { jsonb: "unknown" },

  // Names, keys and things to leave out, by table.
  // tables: {
  //   customer: { name: "Client", columns: { legacy_code: false }, navigations: { orders: "purchases" } },
  //   order_summary: { key: ["order_id"] },
  // },

  // What the database does not declare. \`tablewright inspect\` suggests lines for these two.
  // relations: { references: [{ table: "order", columns: ["shop_id"], target: "shop" }] },
  // inheritance: [{ strategy: "table-per-type", table: "asset", subtypes: ["tank", "printer"] }],

  // \`tablewright eject --out templates\` copies the built-in templates there.
  // templates: "templates",
  // helpers: { shout: (text: string) => text.toUpperCase() },

  // hooks: { model: (model) => model, format: (text) => text },
});
`;

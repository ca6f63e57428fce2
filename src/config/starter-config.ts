import { targetNames } from "../targets/registry.js";
import { latestEdition } from "./editions.js";

/** What `init` knows of a project. Each list of lines stands in place of the example of its key. */
export interface StarterParts {
  /** A file, and never a connection string. */
  readonly source?: string | undefined;
  readonly out?: string | undefined;
  readonly target?: string | undefined;
  readonly style?: string | undefined;
  readonly filters?: readonly string[];
  readonly naming?: readonly string[];
  readonly columns?: readonly string[];
  readonly relations?: readonly string[];
}

function linesOr(lines: readonly string[] | undefined, example: string): string {
  return lines?.length
    ? lines
        .map((line) => line && `  ${line}`)
        .join("\n")
        .trimStart()
    : example;
}

function choice(chosen: string, all: readonly string[]): string {
  const others = all.filter((one) => one !== chosen);
  return `"${chosen}", // or ${others.map((one) => `"${one}"`).join(", ")}`;
}

/** What `init` writes. */
export function starterConfig(parts: StarterParts): string {
  const { source, out = "src/entities", target = "typeorm", style = "schema" } = parts;
  return `import { defineConfig } from "tablewright";

export default defineConfig({
  // A connection string, a SQLite file or a snapshot. Without it, DATABASE_URL is read from the
  // environment or from .env, which keeps the password out of this file.
  ${source === undefined ? '// source: "sqlite:app.db"' : `source: ${JSON.stringify(source)}`},

  out: ${JSON.stringify(out)},
  target: ${choice(target, targetNames)}
  style: ${choice(style, ["schema", "decorators"])}

  // A new folder gets the defaults of edition ${latestEdition}, and an older one keeps its edition until you set this.
  // edition: ${latestEdition},

  // The zone of times that the database stores without one.
  // timeZone: "UTC", // or "local"

  // Globs of what to read. The tables of migration tools are left out unless \`include\` names them.
  ${linesOr(parts.filters, '// schemas: ["public"],\n  // include: ["order*"],\n  // exclude: ["*_backup"],')}

  ${linesOr(parts.naming, '// naming: { stripPrefixes: ["tbl"], irregular: { person: "persons" }, fileSuffix: ".entity" },')}

  // Roles, hidden columns and the ORM's own options, by a glob of table.column.
  ${linesOr(parts.columns, '// columns: { "*.created_at": { role: "created" }, "*.password*": { hidden: true } },')}
  // navigations: { "Order.lines": { options: { cascade: true } } },

  // TypeScript enums in place of unions of strings.
  // enums: "enum",

  // Warnings to hide, by code or by object.
  // silence: ["no-key", "legacy_*"],

  // TypeScript types by database type.
  // types: { jsonb: "unknown" },

  // Names, keys, lookup tables and things to leave out, by table.
  // tables: {
  //   customer: { name: "Client", columns: { legacy_code: false }, navigations: { orders: "purchases" } },
  //   order_summary: { key: ["order_id"] },
  //   order_state: { enum: { value: "id", label: "code" } },
  // },

  // What the database does not declare. \`tablewright inspect\` suggests lines for these two.
  ${linesOr(parts.relations, '// relations: { references: [{ table: "order", columns: ["shop_id"], target: "shop" }] },')}
  // inheritance: [{ strategy: "table-per-type", table: "asset", subtypes: ["tank", "printer"] }],

  // \`tablewright eject --out templates\` copies the built-in templates there.
  // templates: "templates",
  // helpers: { shout: (text: string) => text.toUpperCase() },

  // hooks: { model: (model) => model, format: (text) => text },
});
`;
}

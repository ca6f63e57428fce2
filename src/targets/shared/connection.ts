import type { Engine } from "../../catalog/catalog.js";
import { specifierOf } from "../../render/imports.js";
import type { Statement } from "../../render/source-module.js";
import type { TargetName } from "../registry.js";
import type { TargetOptions } from "../target.js";
import type { ModuleBuilder } from "./module-builder.js";

/** The module through which edition 1 reaches the parser. It is written once. */
export const databaseUrlFile = "database-url";

export function parserFile(engine: Engine): string {
  return `support/connection/${engine}`;
}

/** Whether the ORM lets the driver read a URL's parameters. Otherwise it takes only the login and the address. */
export function driverReadsParameters(target: TargetName, engine: Engine): boolean {
  return engine === "postgres" && target !== "mikro-orm";
}

/** The start of `data-source.ts`. */
export interface Connection {
  /**
   * The constant that the statements declare: `url` for the ORM, `filename` for SQLite, or `connection`, which
   * has the options of the engine's driver.
   */
  readonly constant: "url" | "filename" | "connection";
  readonly statements: readonly Statement[];
}

function refusal(condition: string, message: string): string {
  return `if (${condition}) {\n  throw new Error(${JSON.stringify(message)});\n}`;
}

/** The application may be given another kind of string than the generator was, and must not lose its TLS. */
function urlChecks(target: TargetName, engine: "postgres" | "mysql"): string[] {
  const schemes = engine === "postgres" ? "postgres(ql)?" : "(mysql|mariadb)";
  const isUrl = refusal(`!/^${schemes}:\\/\\//.test(url)`, `DATABASE_URL must be a ${engine}:// URL.`);
  if (driverReadsParameters(target, engine)) {
    const asksOtherwise =
      "/\\?.*(ssl|tls|encrypt|channel_binding)/i.test(url) && !/[?&]ssl(mode)?=/.test(url)";
    return [
      isUrl,
      refusal(asksOtherwise, "The driver would ignore how DATABASE_URL asks for TLS. Add sslmode."),
    ];
  }
  return [
    isUrl,
    "// The ORM would ignore parameters, even those that ask for TLS. Set such options below, or get a parser.",
    refusal(
      'url.includes("?")',
      "DATABASE_URL has parameters. Delete data-source.ts and generate with that URL.",
    ),
  ];
}

/** Reads `DATABASE_URL`, and hands it on as it is wherever the ORM takes it as Tablewright does. */
export function readConnection(
  module: ModuleBuilder,
  target: TargetName,
  options: TargetOptions,
): Connection {
  const { engine } = module.index.model.database;
  const declare = (constant: Connection["constant"], lines: readonly string[]): Connection => {
    const read = ["const url = process.env.DATABASE_URL;", refusal("!url", "DATABASE_URL is not set.")];
    return { constant, statements: [{ text: [...read, ...lines].join("\n") }] };
  };
  if (options.needsUrlParser || options.hasDatabaseUrlFile || engine === "mssql") {
    const from = specifierOf(options.hasDatabaseUrlFile ? databaseUrlFile : parserFile(engine));
    const parsed = `${module.imports.value("connectionOptions", from)}(url)`;
    return engine === "sqlite"
      ? declare("filename", [`const { filename } = ${parsed};`])
      : declare("connection", [`const connection = ${parsed};`]);
  }
  return engine === "sqlite"
    ? declare("filename", ['const filename = url.replace(/^(sqlite|file):(\\/\\/)?/, "");'])
    : declare("url", urlChecks(target, engine));
}

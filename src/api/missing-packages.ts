import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Database } from "../catalog/catalog.js";
import { foldersUpFrom } from "../files/folders-up-from.js";
import type { ChosenTarget } from "./choose-target.js";

function mikroOrmPackages({ version, style }: ChosenTarget, { engine, product }: Database): string[] {
  const isSix = /^\D*6\b/.test(version ?? "");
  const drivers = {
    postgres: "postgresql",
    mysql: product === "MariaDB" ? "mariadb" : "mysql",
    sqlite: isSix ? "better-sqlite" : "sqlite",
    mssql: "mssql",
  };
  const own = ["core", drivers[engine]].map((name) => `@mikro-orm/${name}${isSix ? "@6" : ""}`);
  // The decorators import reflect-metadata, though they call it an optional peer.
  return style === "decorators" && !isSix ? [...own, "@mikro-orm/decorators", "reflect-metadata"] : own;
}

/** The ORM, and the driver that it loads for the engine. */
function neededPackages(target: ChosenTarget, database: Database): string[] {
  const drivers = { postgres: "pg", mysql: "mysql2" };
  switch (target.name) {
    case "typeorm":
      return [
        target.version?.startsWith("0.") ? "typeorm@0.3" : "typeorm",
        { ...drivers, sqlite: "better-sqlite3", mssql: "mssql" }[database.engine],
      ];
    case "sequelize":
      return ["sequelize", { ...drivers, sqlite: "sqlite3", mssql: "tedious" }[database.engine]];
    case "mikro-orm":
      return mikroOrmPackages(target, database);
    default:
      return [];
  }
}

function dependenciesIn(folder: string): string[] {
  const path = join(folder, "package.json");
  if (!existsSync(path)) return [];
  try {
    const lists = Object.entries(JSON.parse(readFileSync(path, "utf8").trim()) as Record<string, object>);
    return lists.flatMap(([key, list]) => (/dependencies$/i.test(key) ? Object.keys(list) : []));
  } catch {
    // The package manager will say what is wrong with it.
    return [];
  }
}

/**
 * What the generated code needs and no package.json above it lists. Being in node_modules is not enough, since
 * Tablewright's own drivers land there, and are gone in production.
 */
export function missingPackages(target: ChosenTarget, database: Database, out: string): string[] {
  const listed = new Set(foldersUpFrom(out).flatMap(dependenciesIn));
  return neededPackages(target, database).filter((name) => !listed.has(name.replace(/@[\d.]+$/, "")));
}

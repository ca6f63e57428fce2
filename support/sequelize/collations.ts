import type { Sequelize } from "sequelize";
import { withCollations, type CollatedColumn } from "../values/collations.js";
import { requireMethods } from "./internals.js";

type Generator = Record<"selectQuery" | "deleteQuery", (...args: unknown[]) => string>;

/** Has associations compare a foreign key as SQLite does when it checks it. */
export function collateKeys(sequelize: Sequelize, collated: readonly CollatedColumn[]): void {
  const own = sequelize.getQueryInterface().queryGenerator as Generator;
  const usual = Object.getPrototypeOf(own) as Generator;
  requireMethods("collateKeys", usual, "selectQuery", "deleteQuery");
  for (const method of ["selectQuery", "deleteQuery"] as const) {
    own[method] = (...args) => withCollations(usual[method].apply(own, args), collated);
  }
}

import type { Dialect } from "../schemas.js";
import type { rows } from "./database.js";
import type { Work } from "./programs/program.js";

export const orms = ["typeorm", "mikro-orm", "sequelize"] as const;
export type Orm = (typeof orms)[number];

export interface Case {
  name: string;
  work: keyof Work;
  /** How many objects the work is about, and must return. */
  count: number;
  dialects: readonly Dialect[];
  rows?: keyof typeof rows;
  /** Runs before each round. */
  reset?: string;
  only?: Orm;
  /** Too slow for more than one round. */
  once?: boolean;
}

const all = ["postgres", "mysql", "sqlite"] as const;
const postgres = ["postgres"] as const;

export const cases: readonly Case[] = [
  { name: "load", work: "load", count: 50_000, dialects: all, rows: "posts" },
  { name: "join", work: "join", count: 200, dialects: postgres, rows: "posts" },
  { name: "insert", work: "insert", count: 5000, dialects: all, reset: "DELETE FROM visit" },
  { name: "insert-uuid", work: "insertUuid", count: 5000, dialects: ["mysql"], reset: "DELETE FROM voucher" },
  { name: "update", work: "update", count: 300, dialects: postgres, rows: "posts" },
  { name: "lookup", work: "lookup", count: 500, dialects: postgres, rows: "posts" },
  { name: "lists", work: "lists", count: 100, dialects: ["mysql"], rows: "folders", only: "typeorm" },
  { name: "times", work: "times", count: 50_000, dialects: postgres, rows: "jobs", once: true },
  { name: "times", work: "times", count: 500_000, dialects: postgres, rows: "jobs", once: true },
];

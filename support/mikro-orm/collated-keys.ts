import { withCollations, type CollatedColumn } from "../values/collations.js";
import { rewriting, type Correction } from "./correction.js";

/** Has queries compare a foreign key as SQLite does when it checks it. */
export function collatedKeys(collated: readonly CollatedColumn[]): Correction {
  return rewriting((sql) => withCollations(sql, collated));
}

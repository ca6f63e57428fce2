import { withCollations, type CollatedColumn } from "../values/collations.js";
import { original, type Correction } from "./correct.js";

/** Has joins and link tables compare a foreign key as SQLite does when it checks it. */
export function collateKeys(collated: readonly CollatedColumn[]): Correction {
  return ({ dataSource: { driver } }) => {
    if (!/sqlite|sqljs/.test(driver.options.type)) return;
    const escape = original(driver, "escapeQueryWithParameters");
    driver.escapeQueryWithParameters = (sql, ...rest) => escape(withCollations(sql, collated), ...rest);
  };
}

import { Utils, type EntityMetadata } from "@mikro-orm/core";
import { configuring, type Correction, type Row, type SqlDriver } from "./correction.js";

/**
 * A SQLite column with no type keeps 1 and `'1'` apart, which MikroORM takes for one row. This throws once it has read
 * both numbers and digits as text from one of these keys, each named `table.column`.
 */
export function untypedKeys(list: readonly string[]): Correction {
  return configuring(
    (config) => {
      const seen = new Map(list.map((name) => [name, new Set<string>()]));
      function check(meta: EntityMetadata, row: Row): void {
        for (const { name, fieldNames, targetMeta, referencedColumnNames } of meta.props) {
          const value = row[name];
          for (const one of [value].flat())
            if (targetMeta && Utils.isPlainObject(one)) check(targetMeta, one as Row);
          if (typeof value !== "number" && (typeof value !== "string" || String(Number(value)) !== value))
            continue;
          const column = `${(targetMeta ?? meta).tableName}.${(targetMeta ? referencedColumnNames : fieldNames)?.[0]}`;
          if (seen.get(column)?.add(typeof value).size !== 2) continue;
          throw new Error(
            `${column} has both numbers and digits as text, which MikroORM would take for the same rows. ` +
              `Use SQL for this table, or another target.`,
          );
        }
      }
      const driver = config.getDriver() as unknown as SqlDriver;
      const mapResult = driver.mapResult.bind(driver);
      driver.mapResult = (row, meta, ...more) => {
        const mapped = mapResult(row, meta, ...more);
        if (mapped && meta) check(meta, mapped);
        return mapped;
      };
    },
    { driver: ["mapResult"] },
  );
}

// Puts SQL in place of a column's name where TypeORM has no option for it.
import type { Column, Mapping } from "./correct.js";

/** `name` is the column with its table, and both are quoted. */
function rewrite(sql: string, { query, transformer }: Column, name: string, table: string): string {
  // A relation joins on a virtual column, which TypeORM would name as if the table had it.
  if (query) return sql.split(name).join(`(${query(table)})`);
  const isText = [transformer ?? []].flat().some((one) => "selectsText" in one);
  return isText ? sql.split(`${name} AS `).join(`CAST(${name} AS TEXT) AS `) : sql;
}

export function rewriteSelects({ columns, extendSelects }: Mapping): void {
  extendSelects(
    (Base) =>
      class extends Base {
        override getQuery(): string {
          let sql = super.getQuery();
          for (const alias of this.expressionMap.aliases.filter(({ hasMetadata }) => hasMetadata)) {
            const table = this.escape(alias.name);
            for (const column of alias.metadata.columns) {
              if (column.query ? !columns.has(column) : !column.transformer) continue;
              sql = rewrite(sql, column, `${table}.${this.escape(column.databaseName)}`, table);
            }
          }
          return sql;
        }
      },
  );
}

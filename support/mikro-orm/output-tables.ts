import type { Configuration, MetadataStorage } from "@mikro-orm/core";
import { onQuery, refusal, type Correction } from "./correction.js";

const name = String.raw`\[(?:[^\]]|\]\])+\]`;
const write = new RegExp(String.raw`\b(?:insert into|merge into|update) ((?:${name}\.)?(${name}))`);
const output = new RegExp(String.raw` output (inserted\.${name}(?:, inserted\.${name})*)( into )?`);

/** The statement with its `OUTPUT` led through a temporary table, if the server demands that. */
function withOutputTable(sql: string, config: Configuration): string {
  const [, table, bareName] = write.exec(sql) ?? [];
  const [clause, columns, into] = output.exec(sql) ?? [];
  if (!clause || !columns || into) return sql;
  const hasTriggers = [...config.getDriver().getMetadata()].some(
    (meta) => meta.hasTriggers && `[${meta.tableName?.replaceAll("]", "]]")}]` === bareName,
  );
  if (!hasTriggers) return sql;
  return [
    // The join keeps the copy of an identity column from being one itself.
    `select top(0) ${columns.replaceAll("inserted.[", "t.[")} into #out from ${table} as t left join ${table} on 0 = 1`,
    sql.replace(clause, () => `${clause} into #out`).replace(/;$/, ""),
    "select * from #out",
    "drop table #out",
  ].join("; ");
}

/** SQL Server refuses `OUTPUT` without `INTO` on a table with triggers, and MikroORM 6 often sends it. */
export const outputTables: Correction = {
  extend: (Driver) =>
    class extends Driver {
      override setMetadata(metadata: MetadataStorage): void {
        super.setMetadata(metadata);
        onQuery(this.config, (sql) => withOutputTable(sql, this.config));
      }
    },

  guard: (config) =>
    onQuery(config, (sql) => {
      if (withOutputTable(sql, config) === sql) return sql;
      throw refusal("SQL Server would refuse this write, because the table has triggers.");
    }),
};

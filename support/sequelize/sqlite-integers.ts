import type { Sequelize } from "sequelize";
import { adjustQueries, modelsOf } from "./queries.js";

/** Selects the same rows, with the integers that a number cannot hold as text. */
function withExactIntegers(sql: string, columns: readonly string[], rounded: readonly string[]): string {
  const selected = columns.map((column) => {
    const name = `\`${column.replaceAll("`", "``")}\``;
    if (!rounded.includes(column)) return name;
    const isBig = `typeof(${name}) = 'integer' AND ${name} NOT BETWEEN ${Number.MIN_SAFE_INTEGER} AND ${Number.MAX_SAFE_INTEGER}`;
    return `CASE WHEN ${isBig} THEN CAST(${name} AS TEXT) ELSE ${name} END AS ${name}`;
  });
  return `SELECT ${selected.join(", ")} FROM (${sql.replace(/;$/, "")});`;
}

/**
 * The sqlite3 driver rounds an integer beyond 2^53, which turns a key into that of another row. A query that meets
 * one is sent again, and gives it as a string.
 */
export function readBigIntegers(sequelize: Sequelize): void {
  adjustQueries(sequelize, "readBigIntegers", (query) => {
    const { model, options, run, handleSelectQuery } = query;
    if (!model || options.type !== "SELECT") return;
    const integers = modelsOf(model, options.include).flatMap(([one, prefix]) =>
      Object.entries(one.getAttributes())
        .filter(([, { type }]) => /^(INTEGER|BIGINT|DECIMAL)/.test(String(type)))
        .map(([name]) => prefix + name),
    );
    const isRounded = (value: unknown): boolean =>
      typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER;
    query.run = async (sql, parameters) => {
      let exact: string | undefined;
      query.handleSelectQuery = (rows) => {
        const rounded = exact ? [] : integers.filter((name) => rows.some((row) => isRounded(row[name])));
        if (rounded.length === 0) return handleSelectQuery.call(query, rows);
        return void (exact = withExactIntegers(sql, Object.keys(rows[0] ?? {}), rounded));
      };
      const result = await run.call(query, sql, parameters);
      return exact ? run.call(query, exact, parameters) : result;
    };
  });
}

// The statements that `corrections.ts` has only where the model needs them.

export const intervalSource: readonly string[] = [
  `function intervalText(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(intervalText);
  if (typeof value !== "object" || value === null) return value;
  const parts = Object.entries(value).filter(([, amount]) => typeof amount === "number");
  return parts.map(([unit, amount]) => \`\${amount} \${unit}\`).join(" ") || "0";
}`,
  `/** node-postgres reads an interval as an object of its parts, but would write such an object as JSON. */
export const intervalTransformer: ValueTransformer = { from: (value) => value, to: intervalText };`,
];

export const selectSource = `/** Puts each column of each select through \`rewrite\`, which gets the SQL and the column's quoted name. */
function rewriteSelects(rewrite: (sql: string, column: ColumnMetadata, name: string, table: string) => string): void {
  const { getQuery } = SelectQueryBuilder.prototype;
  SelectQueryBuilder.prototype.getQuery = function () {
    let sql = getQuery.call(this);
    for (const alias of this.expressionMap.aliases.filter(({ hasMetadata }) => hasMetadata)) {
      const table = this.escape(alias.name);
      for (const column of alias.metadata.columns.filter(({ query, transformer }) => query || transformer)) {
        sql = rewrite(sql, column, \`\${table}.\${this.escape(column.databaseName)}\`, table);
      }
    }
    return sql;
  };
}`;

export const virtualJoinSource = `// Lets a relation join on a virtual column, which TypeORM would name as if the table had it.
rewriteSelects((sql, { query, target }, name, table) =>
  query && corrected.has(target) ? sql.split(name).join(\`(\${query(table)})\`) : sql,
);`;

export const integerTextSource: readonly string[] = [
  `/** For an integer that is read as text, because the driver would round it beyond 2^53. */
export const integerTextTransformer: ValueTransformer = {
  from: (value) => (typeof value === "number" ? String(value) : value),
  to: (value) => value,
};`,
  `rewriteSelects((sql, { transformer }, name) =>
  transformer === integerTextTransformer ? sql.split(\`\${name} AS \`).join(\`CAST(\${name} AS TEXT) AS \`) : sql,
);`,
];

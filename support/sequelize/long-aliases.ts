import type { Model, ModelStatic, Sequelize } from "sequelize";
import { adjustQueries, isAmong, modelsOf } from "./queries.js";

interface Dialect {
  /** Matches a string, or else a quoted name as its first group. */
  tokens: RegExp;
  /** No table or column can have such a name, so it is an alias. */
  isTooLong(name: string): boolean;
}

const mysql: Dialect = { tokens: /'(?:[^'\\]|\\.)*'|`([^`]*)`/gs, isTooLong: (name) => name.length > 64 };

const dialects: Record<string, Dialect> = {
  postgres: { tokens: /'[^']*'|"([^"]*)"/g, isTooLong: (name) => Buffer.byteLength(name) > 63 },
  mssql: { tokens: /'[^']*'|\[([^\]]*)\]/g, isTooLong: (name) => name.length > 128 },
  mysql,
  mariadb: mysql,
};

/**
 * Replaces the aliases that the database would cut, which loses an attribute without a word. Unlike the option
 * `minifyAliases`, it counts bytes and leaves every other alias as it is.
 */
export function shortenAliases(sequelize: Sequelize, only?: ModelStatic<Model>[]): void {
  const dialect = dialects[sequelize.getDialect()];
  adjustQueries(sequelize, "shortenAliases", (query) => {
    const { model, options, run, handleSelectQuery } = query;
    if (!dialect || !model || options.type !== "SELECT") return;
    if (only && !modelsOf(model, options.include).some(([one]) => isAmong(one, only))) return;
    const aliases = new Map<string, string>();
    function shortened(token: string, name?: string): string {
      if (name === undefined || !dialect?.isTooLong(name)) return token;
      if (!aliases.has(name)) aliases.set(name, `long alias ${aliases.size}`);
      return `${token.at(0)}${aliases.get(name)}${token.at(-1)}`;
    }
    query.run = (sql, parameters) => run.call(query, sql.replace(dialect.tokens, shortened), parameters);
    query.handleSelectQuery = (rows) => {
      if (aliases.size === 0) return handleSelectQuery.call(query, rows);
      const names = new Map([...aliases].map(([name, alias]) => [alias, name]));
      const renamed = rows.map((row) =>
        Object.fromEntries(Object.entries(row).map(([key, value]) => [names.get(key) ?? key, value])),
      );
      return handleSelectQuery.call(query, renamed);
    };
  });
}

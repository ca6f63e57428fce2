// Lets TypeORM query tables whose names are in any script, or have spaces and signs.
import type { ObjectLiteral } from "typeorm";
import { original, requireMembers, type Correction, type Mapping } from "./correct.js";

const parameterName = /^[\w.]+$/;

/** TypeORM makes names of properties and parameters out of the names of columns, and then refuses them. */
export function allowAnyName({ relations, dataSource, extendSelects }: Mapping): void {
  for (const { junctionEntityMetadata } of relations) {
    junctionEntityMetadata?.columns.forEach((column, position) => {
      if (/^\w+$/.test(column.propertyName)) return;
      column.propertyName = column.propertyPath = column.propertyAliasName = `column${position}`;
    });
  }
  extendSelects(
    (Base) =>
      class extends Base {
        override setParameter(key: string, value: unknown): this {
          if (parameterName.test(key)) return super.setParameter(key, value);
          super.setParameter("unnamed", value);
          this.expressionMap.parameters[key] = this.expressionMap.parameters.unnamed;
          return this;
        }

        override getQueryAndParameters(): [string, unknown[]] {
          let sql = this.getQuery();
          const parameters: ObjectLiteral = this.getParameters();
          const refused = Object.keys(parameters).filter((key) => !parameterName.test(key));
          // The longest first, as one may be the start of another.
          for (const [position, key] of refused.sort((a, b) => b.length - a.length).entries()) {
            const name = `renamed_${position}`;
            sql = sql.split(`:...${key}`).join(`:...${name}`).split(`:${key}`).join(`:${name}`);
            parameters[name] = parameters[key];
          }
          const escape = original(dataSource.driver, "escapeQueryWithParameters");
          return escape(...([sql, parameters, {}] as unknown as Parameters<typeof escape>));
        }
      },
  );
}

/** PostgreSQL cuts an alias at 63 bytes, but TypeORM counts characters. It hashes any alias beyond the limit. */
export function limitAliases(characters: number): Correction {
  return ({ dataSource }) => {
    requireMembers(dataSource.driver, "maxAliasLength");
    dataSource.driver.maxAliasLength = characters;
  };
}

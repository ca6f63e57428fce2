import type { Mapping } from "./correct.js";

/** TypeORM 1 inner-joins a required relation, and so hides a row whose target is missing, as SQLite and MySQL let it be. */
export function joinOuter({ relations, extendSelects }: Mapping): void {
  const required = [...relations].filter(
    ({ isWithJoinColumn, isNullable }) => isWithJoinColumn && !isNullable,
  );
  extendSelects(
    (Base) =>
      class extends Base {
        protected override applyFindOptions(): void {
          for (const relation of required) relation.isNullable = true;
          try {
            super.applyFindOptions();
          } finally {
            for (const relation of required) relation.isNullable = false;
          }
        }
      },
  );
}

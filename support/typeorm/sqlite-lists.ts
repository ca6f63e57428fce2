// SQLite refuses an expression that is 1,000 deep, and TypeORM finds or deletes that many rows by a chain of ORs.
import { DeleteQueryBuilder, type ObjectLiteral, type SelectQueryBuilder } from "typeorm";
import { overriding, type Mapping } from "./correct.js";

type Clauses = SelectQueryBuilder<ObjectLiteral>["expressionMap"]["wheres"];

const groupSize = 200;

/** The same alternatives, in brackets of a few each. */
function grouped(clauses: Clauses): Clauses {
  if (clauses.length <= groupSize || clauses.slice(1).some(({ type }) => type !== "or")) return clauses;
  return Array.from({ length: Math.ceil(clauses.length / groupSize) }, (_, at) => ({
    type: "or",
    condition: { operator: "brackets", condition: clauses.slice(at * groupSize, (at + 1) * groupSize) },
  }));
}

class Deletes extends DeleteQueryBuilder<ObjectLiteral> {
  protected override createWhereClausesExpression(clauses: Clauses): string {
    return super.createWhereClausesExpression(grouped(clauses));
  }
}

export function allowLongLists({ extendSelects }: Mapping): void {
  overriding(Deletes);
  extendSelects(
    (Base) =>
      class extends Base {
        protected override createWhereClausesExpression(clauses: Clauses): string {
          return super.createWhereClausesExpression(grouped(clauses));
        }

        override delete(): DeleteQueryBuilder<ObjectLiteral> {
          return new Deletes(super.delete());
        }
      },
  );
}

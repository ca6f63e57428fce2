import type { Entity } from "../../../model/entity.js";
import type { Plan } from "../plan/plan.js";

/** Why the entity needs `keptEnums`, if it does. */
export function losesEnums(_entity: Entity, { orm }: Plan): string | undefined {
  return orm.database.engine === "postgres" ? "a migration would drop an enum type" : undefined;
}

/** Why the entity needs `checkTexts`, if it does. */
export function remakesChecks({ table }: Entity, { orm }: Plan): string | undefined {
  const isGarbled = table.checks.some(({ expression }) => /['\P{ASCII}]/u.test(expression));
  return orm.database.product === "MySQL" && isGarbled
    ? "each migration would make its checks anew"
    : undefined;
}

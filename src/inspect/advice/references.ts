import { tableId } from "../../catalog/table-id.js";
import type { Entity } from "../../model/entity.js";
import { ambiguity, targetGuesser } from "../../normalize/relations/guess-targets.js";
import type { KeyedTable } from "../../normalize/relations/target-index.js";
import { uniqueKeys } from "../../normalize/tables/unique-keys.js";
import type { Advice } from "../inspection.js";
import { keyProperties, type AdviceContext } from "./advice-context.js";

interface Candidate extends KeyedTable {
  readonly entity?: Entity;
}

/** Tables that are not selected take part, so that a column which names one is not given to another. */
function candidatesOf({ catalog, entities }: AdviceContext): Candidate[] {
  const byId = new Map(entities.map((entity) => [entity.tableId, entity]));
  return catalog.tables.map((table) => {
    const id = tableId(catalog, table);
    const entity = byId.get(id);
    const key = entity
      ? keyProperties(entity).map(({ column }) => column.name)
      : (table.primaryKey?.columns ?? []);
    return { id, table, key, uniqueKeys: uniqueKeys(table, catalog.engine), entity };
  });
}

export function suggestReferences(context: AdviceContext): Advice[] {
  const candidates = candidatesOf(context);
  const guess = targetGuesser(candidates, (name) => name, false);
  return candidates.flatMap((from) => {
    const { entity } = from;
    if (!entity) return [];
    const explained = context.explained(entity);
    return entity.properties.flatMap(({ column }): Advice[] => {
      const targets = explained.has(column.name) ? [] : guess(from, column);
      if (targets.length === 0) return [];
      explained.add(column.name);
      if (targets.length > 1) return [ambiguity(from, column, targets)];
      const target = targets[0]?.table.entity;
      if (!target) return [];
      const reference = {
        table: context.configName(entity),
        columns: [column.name],
        target: context.configName(target),
      };
      const message = `It looks like a foreign key to ${target.tableId}, but has none.`;
      return [
        {
          code: "undeclared-reference",
          object: `${from.id}.${column.name}`,
          message,
          config: { relations: { references: [reference] } },
        },
      ];
    });
  });
}

import type { Engine } from "../../catalog/catalog.js";
import type { Entity } from "../../model/entity.js";
import { referencesOf } from "../../model/navigation.js";
import { columnNamedBy, keywordsOf, termsOf } from "../../normalize/tables/conditions.js";
import { tokenize } from "../../sql/tokenize.js";
import type { Advice } from "../inspection.js";
import type { AdviceContext } from "./advice-context.js";

/** Judges a check in which `N` stands for "is null", `V` for "has a value" and `C` for a bare column. */
function allowsOneAtMost(terms: readonly string[], count: number): boolean {
  const whole = terms.join(" or ");
  if (/^(N (<>|!=|xor) N|V (<>|!=|xor) V|N = V|V = N)$/.test(whole)) return true;
  const counted = /^(.*) (= 1|<= 1|< 2)$/.exec(whole)?.[1] ?? /^1 = (.*)$/.exec(whole)?.[1];
  if (counted !== undefined)
    return /^num_nonnulls C( , C)+$/.test(counted) || (counted.includes("+") && !counted.includes("C"));
  return terms.every((term) => /^[NV]( and [NV])*$/.test(term) && term.split("N").length >= count);
}

/** The columns of which the check lets one at most have a value. */
function exclusiveColumns(expression: string, candidates: readonly string[], engine: Engine): string[] {
  const mentioned = new Set<string>();
  const terms = termsOf(tokenize(expression, engine), "or").map((term) => {
    const words = term.map((token) => {
      const column = columnNamedBy(token, candidates, engine);
      if (column === undefined) return token.kind === "number" ? token.value : keywordsOf([token]);
      mentioned.add(column);
      return "C";
    });
    return words.join(" ").replaceAll("C is not null", "V").replaceAll("C is null", "N");
  });
  const hasOtherColumns = terms.some((term) => /\?|is (not )?null/.test(term));
  if (mentioned.size < 2 || hasOtherColumns || !allowsOneAtMost(terms, mentioned.size)) return [];
  return candidates.filter((column) => mentioned.has(column));
}

function optionalKeyColumns(entity: Entity): string[] {
  const keys = new Set(
    referencesOf(entity).flatMap(({ columns }) =>
      columns.length === 1 ? columns.map(({ column }) => column) : [],
    ),
  );
  return entity.properties
    .filter(({ column, nullable }) => nullable && keys.has(column.name))
    .map(({ column }) => column.name);
}

export function suggestOneOf(context: AdviceContext): Advice[] {
  return context.entities.flatMap((entity) => {
    const isConfigured = entity.accessors.some(
      (accessor) => accessor.kind === "union" && accessor.over === "one-of",
    );
    if (isConfigured || entity.table.checks.length === 0) return [];
    const candidates = optionalKeyColumns(entity);
    return entity.table.checks.flatMap((check) => {
      const columns = exclusiveColumns(check.expression, candidates, context.catalog.engine);
      if (columns.length === 0) return [];
      return {
        code: "one-of-owners",
        object: entity.tableId,
        message: `A check lets only one of ${columns.join(", ")} have a value, so one accessor can give whichever row is set.`,
        config: { relations: { oneOf: [{ table: context.configName(entity), columns }] } },
      };
    });
  });
}

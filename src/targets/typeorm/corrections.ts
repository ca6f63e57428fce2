import { unlessEmpty, type Options } from "../../render/literal.js";
import type { TableMapping } from "./describe-table.js";
import type { Plan } from "./plan.js";

/**
 * What the corrections of rows are told about each class of a table: those of `Corrections` in
 * `support/typeorm/correct.ts`. A subclass is inserted with the columns that it inherits.
 */
export function correctionsOf(table: TableMapping, plan: Plan): Options {
  const hazards = plan.hazardsOf(table);
  const properties = table.classes.flatMap(({ columns }) => columns.map(({ property }) => property));
  const entriesOf = (part: "readBack" | "keyDefault" | "keptAsStored"): [string, string | true][] =>
    properties.flatMap(({ name, column }) => {
      const value = hazards.find((one) => one[part] && one.column === column.name)?.[part];
      return value === undefined ? [] : [[name, value]];
    });
  const keyDefaults = entriesOf("keyDefault");
  return {
    joinsInSql: plan.has(table, "joinInSql") || undefined,
    readBack: unlessEmpty(entriesOf("readBack").map(([name]) => name)),
    keyDefaults: keyDefaults.length > 0 ? Object.fromEntries(keyDefaults) : undefined,
    routesInserts: (table.root.table.routesInserts && !table.root.readOnly) || undefined,
    keptAsStored: unlessEmpty(entriesOf("keptAsStored").map(([name]) => name)),
  };
}

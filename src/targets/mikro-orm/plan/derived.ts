import type { Condition, KeyNavigation } from "../../../model/navigation.js";
import { sqlLiteral } from "../../shared/sql-literal.js";
import { ownColumn } from "../formula.js";
import { isUsableColumnName, quoteName, quoteTable } from "../names.js";
import { isOwnerById } from "./bindings.js";
import type { Keys, Reference } from "./keys.js";

/** One column of the target's key: a column of the dependent as it stands, or SQL that works it out. */
export type KeyPart = { readonly column: string } | { readonly sql: string };

export function conditionsOn(side: Condition["on"], { conditions }: KeyNavigation): Condition[] {
  return conditions.filter(({ on }) => on === side);
}

/** For a reference that MikroORM cannot store: how each row gives the key of its target. */
export function keyPartsOf(reference: Reference, keys: Keys): KeyPart[] {
  const { navigation } = reference;
  const { setting } = keys;
  const { engine } = setting.database;
  const target = keys.index.entity(navigation.target);
  const own = (column: string): string => ownColumn(column, setting);
  const far = (column: string): string => `target.${quoteName(column, engine)}`;
  const test = ({ on, column, value }: Condition): string =>
    `${(on === "dependent" ? own : far)(column)} = ${sqlLiteral(value, engine)}`;

  const key = keys.columnsOf(target);
  const constants = conditionsOn("principal", navigation);
  const given = [
    ...navigation.columns.map(({ targetColumn }) => targetColumn),
    ...constants.map(({ column }) => column),
  ];
  const needsLookup =
    isOwnerById(reference) || given.length !== key.length || !given.every((one) => key.includes(one));
  const tests = conditionsOn("dependent", navigation).map(test);

  return key.map((name) => {
    const column = navigation.columns.find(({ targetColumn }) => targetColumn === name)?.column;
    if (needsLookup) {
      const joins = navigation.columns.map((pair) => `${far(pair.targetColumn)} = ${own(pair.column)}`);
      const where = [...joins, ...navigation.conditions.map(test)].join(" and ");
      return {
        sql: `(select ${far(name)} from ${quoteTable(target.table, setting.database)} target where ${where})`,
      };
    }
    if (column === undefined) {
      return { sql: sqlLiteral(constants.find((one) => one.column === name)?.value ?? "", engine) };
    }
    if (tests.length > 0) return { sql: `case when ${tests.join(" and ")} then ${own(column)} end` };
    return isUsableColumnName(column, setting) ? { column } : { sql: own(column) };
  });
}

/** The dependent's column that a join from the principal can compare with its key, if there is one. */
export function joinColumnOf({ columns, conditions, target }: KeyNavigation, keys: Keys): string | undefined {
  const [column, ...more] = keys.joinColumns(columns, keys.index.entity(target)) ?? [];
  const isPlain = more.length === 0 && conditions.every(({ on }) => on === "dependent");
  return isPlain && column !== undefined && isUsableColumnName(column, keys.setting) ? column : undefined;
}

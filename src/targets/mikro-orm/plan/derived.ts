import type { Condition, KeyNavigation } from "../../../model/navigation.js";
import { sqlLiteral } from "../../shared/sql-literal.js";
import { joinSql, type Sql } from "../formula.js";
import { isUsableColumnName, quoteName, quoteTable } from "../names.js";
import { isOwnerById } from "./bindings.js";
import { isSameList, type Keys, type Reference } from "./keys.js";

/** One column of the target's key, as a row of the dependent gives it. */
export interface KeyPart {
  readonly sql: Sql;
  /** The dependent's column, where that is all there is to it. */
  readonly column?: string;
}

export function conditionsOn(side: Condition["on"], { conditions }: KeyNavigation): Condition[] {
  return conditions.filter(({ on }) => on === side);
}

/** For a reference that MikroORM cannot store: how each row gives the key of its target. */
export function keyPartsOf(reference: Reference, keys: Keys): KeyPart[] {
  const { entity, navigation } = reference;
  const { orm, index } = keys;
  const { engine } = orm.database;
  const target = index.entity(navigation.target);
  const own = (column: string): Sql[number] =>
    index.propertyOfColumn(entity, column) ?? quoteName(column, engine);
  const far = (column: string): string => `target.${quoteName(column, engine)}`;
  const test = ({ on, column, value }: Condition): Sql => [
    (on === "dependent" ? own : far)(column),
    ` = ${sqlLiteral(value, engine)}`,
  ];

  const key = keys.columnsOf(target);
  const constants = conditionsOn("principal", navigation);
  const given = [
    ...navigation.columns.map((pair) => pair.targetColumn),
    ...constants.map(({ column }) => column),
  ];
  if (isOwnerById(reference) || !isSameList(given.sort(), key.toSorted())) {
    const joins = navigation.columns.map((pair) => [`${far(pair.targetColumn)} = `, own(pair.column)]);
    const where = joinSql([...joins, ...navigation.conditions.map(test)], " and ");
    const table = quoteTable(target.table, orm.database);
    return key.map((name) => ({ sql: [`(select ${far(name)} from ${table} target where `, ...where, ")"] }));
  }

  const tests = joinSql(conditionsOn("dependent", navigation).map(test), " and ");
  return key.map((name) => {
    const constant = constants.find(({ column }) => column === name);
    if (constant) return { sql: [sqlLiteral(constant.value, engine)] };
    const column = navigation.columns.find(({ targetColumn }) => targetColumn === name)?.column ?? "";
    if (tests.length > 0) return { sql: ["case when ", ...tests, " then ", own(column), " end"] };
    return { sql: [own(column)], column: isUsableColumnName(column, orm) ? column : undefined };
  });
}

/** The dependent's column that a join from the principal can compare with its key, if there is one. */
export function joinColumnOf({ columns, conditions, target }: KeyNavigation, keys: Keys): string | undefined {
  const [column, ...more] = keys.joinColumns(columns, keys.index.entity(target)) ?? [];
  const isPlain = more.length === 0 && conditions.every(({ on }) => on === "dependent");
  return isPlain && column !== undefined && isUsableColumnName(column, keys.orm) ? column : undefined;
}

import type { Engine } from "../../catalog/catalog.js";
import type { Entity } from "../../model/entity.js";
import type { Value } from "../../render/literal.js";
import type { Safeguard, SafeguardRow } from "../safeguards.js";
import { collatedColumns } from "../shared/collated-columns.js";
import type { MappingContext } from "./context.js";
import type { Finder, Hazard } from "./hazards/hazard.js";
import { collatedKeys, otherSubclasses, unmatchedKeys, unselectable } from "./hazards/joins.js";
import { changedKeys, longLists, mergedRows, nullKeys, unreadInserts } from "./hazards/keys.js";
import { misreadTables, strayMappings } from "./hazards/mappings.js";
import { longAliases, oddNames } from "./hazards/names.js";
import { harmfulSaves, innerJoins } from "./hazards/saves.js";
import * as values from "./hazards/values.js";

interface Definition extends Omit<Safeguard, "files"> {
  /** In `support/typeorm/`. It exports a correction of the safeguard's name, unless `scope` is `columns`. */
  readonly file: string;
  /** The only one on which it has work to do. */
  readonly engine?: Engine;
  readonly find: Finder;
  /**
   * Where it is only needed, it works on the entities that need it. But some work on the `connection` or find their
   * entities themselves, and some are no more than transformers on `columns`.
   */
  readonly scope?: "connection" | "columns";
  readonly argument?: (context: MappingContext) => Value;
}

/** The hazards of an entity that a safeguard answers. */
export type HazardsOf = (safeguard: Definition, entity: Entity) => readonly Hazard[];

const zone = ({ orm }: MappingContext): Value => orm.timeZone;

/** In the order in which their corrections are applied. */
const definitions = [
  { name: "keepToMapping", file: "schema-diff", find: strayMappings, scope: "connection" },
  {
    name: "sqliteValues",
    file: "sqlite-values",
    engine: "sqlite",
    find: values.sqliteValues,
    argument: zone,
    cost: "Each time keeps its text",
  },
  {
    name: "safeInteger",
    file: "sqlite-values",
    engine: "sqlite",
    find: values.largeIntegers,
    scope: "columns",
    cost: "The read throws",
  },
  { name: "recogniseSqliteTables", file: "sqlite-tables", engine: "sqlite", find: misreadTables },
  { name: "allowLongLists", file: "sqlite-lists", engine: "sqlite", find: longLists },
  {
    name: "collateKeys",
    file: "collations",
    engine: "sqlite",
    find: collatedKeys,
    scope: "connection",
    argument: ({ index }) => collatedColumns(index, ({ kind }) => kind === "many-to-many"),
    cost: "The join scans, since no index has that collation",
    guardsAgainst: ["respelled-key"],
  },
  {
    name: "postgresTimes",
    file: "postgres-times",
    engine: "postgres",
    find: values.postgresTimes,
    scope: "connection",
    argument: zone,
    cost: "Each time on the connection keeps its text",
  },
  { name: "zonedTime", file: "zoned-time", engine: "postgres", find: values.zonedTimes, scope: "columns" },
  { name: "compareNan", file: "postgres-nan", engine: "postgres", find: values.nans },
  {
    name: "mysqlTimes",
    file: "mysql-values",
    engine: "mysql",
    find: values.mysqlTimes,
    scope: "connection",
    argument: zone,
    cost: "The driver reads every row more slowly",
    guardsAgainst: ["zero-date"],
  },
  {
    name: "mysqlFlags",
    file: "mysql-transformers",
    engine: "mysql",
    find: values.countedFlags,
    scope: "columns",
  },
  { name: "mysqlLargeKeys", file: "mysql-values", engine: "mysql", find: values.largeKeys },
  { name: "mysqlSpatialNames", file: "mysql-values", engine: "mysql", find: values.spatialNames },
  {
    name: "sqlServerValues",
    file: "sql-server-values",
    engine: "mssql",
    find: values.sqlServerValues,
    scope: "connection",
  },
  {
    name: "refuseRoundedNumbers",
    file: "numbers",
    find: values.roundedNumbers,
    scope: "columns",
    cost: "Each value is searched, and the write throws",
  },
  { name: "allowAnyName", file: "names", find: oddNames, scope: "connection" },
  {
    name: "limitAliases",
    file: "names",
    engine: "postgres",
    find: longAliases,
    scope: "connection",
    argument: ({ aliasLimit }) => aliasLimit,
  },
  { name: "rewriteSelects", file: "selects", find: unselectable },
  { name: "joinOwnSubclass", file: "subclasses", find: otherSubclasses },
  { name: "joinOuter", file: "outer-joins", find: innerJoins, guardsAgainst: ["dangling-key"] },
  {
    name: "saveRelations",
    file: "relations",
    find: harmfulSaves,
    cost: "Each loaded navigation is remembered",
    guardsAgainst: ["dangling-key"],
  },
  {
    name: "joinInSql",
    file: "joins",
    find: unmatchedKeys,
    scope: "connection",
    cost: "One join in place of the `query` strategy, so several lists multiply",
    guardsAgainst: ["respelled-key"],
  },
  {
    name: "keepRowsApart",
    file: "distinct-rows",
    find: mergedRows,
    cost: "Each row's key is turned into text",
  },
  {
    name: "readInsertedRows",
    file: "inserts",
    find: unreadInserts,
    cost: "One or two more statements for each new row",
  },
  {
    name: "refuseNullKeys",
    file: "loaded-keys",
    engine: "sqlite",
    find: nullKeys,
    cost: "Each loaded key is remembered",
  },
  { name: "refuseKeyChanges", file: "loaded-keys", find: changedKeys, cost: "Each loaded key is remembered" },
] as const satisfies readonly Definition[];

export type SafeguardName = (typeof definitions)[number]["name"];

export interface TypeormSafeguard extends Definition, SafeguardRow<HazardsOf> {
  readonly name: SafeguardName;
}

export const safeguards: readonly TypeormSafeguard[] = definitions.map((definition) => ({
  ...definition,
  files: [`typeorm/${definition.file}`],
  neededBecause: (entity, hazardsOf) => hazardsOf(definition, entity).find(({ because }) => because)?.because,
  mayServe: (entity, hazardsOf) => hazardsOf(definition, entity).length > 0,
}));

import type { Entity } from "../../model/entity.js";
import { referencesOf } from "../../model/navigation.js";
import type { Value } from "../../render/literal.js";
import type { SafeguardRow } from "../safeguards.js";
import { collatedColumns } from "../shared/collated-columns.js";
import { canBeNan, isWideDecimal, nullableKeyParts, untypedKeyParts } from "../shared/exact-values.js";
import {
  keySourceOf,
  missesKey,
  requiredSelfReferences,
  roundedKeyColumns,
  unfilledSelfColumns,
} from "./key-sources.js";
import { losesEnums, remakesChecks } from "./migrations/needs.js";
import { looseColumnsOf } from "./plan/foreign-key-values.js";
import type { Plan } from "./plan/plan.js";
import * as shapes from "./shapes.js";

export interface Row extends SafeguardRow<Plan> {
  /** The first has the correction of that name, unless the row only chooses types. An engine may have its own. */
  readonly files: readonly string[];
  /** It gives columns other types, and has no entry in `orm-corrections.ts`. */
  readonly onlyChoosesTypes?: boolean;
  /** What its correction is called with, given the entities that have it. */
  readonly argument?: (entities: readonly Entity[], plan: Plan) => Value;
  /** Its correction would work on every entity, unless it is told its tables. */
  readonly isGeneral?: boolean;
}

type Test = (entity: Entity, plan: Plan) => boolean;

const files = (...names: string[]): string[] => names.map((name) => `mikro-orm/${name}`);

function because(reason: string, test: Test): Row["neededBecause"] {
  return (entity, plan) => (test(entity, plan) ? reason : undefined);
}

/** In `orm-corrections.ts`, the later ones wrap the earlier. */
const table = [
  {
    name: "exactTimes",
    files: files("timestamp-types", "mssql-timestamp-types", "sqlite-types"),
    onlyChoosesTypes: true,
    neededBecause: shapes.losesTimes,
    mayServe: (entity, plan) => shapes.propertiesOfType("Date", entity, plan).length > 0,
    guardsAgainst: ["zero-date"],
    cost: "Each loaded time keeps its text",
  },
  {
    name: "exactIntegers",
    files: files("mysql-types", "sqlite-types"),
    onlyChoosesTypes: true,
    mayServe: shapes.hasInexactIntegers,
    cost: "A condition on a `bigint` of SQLite uses no index",
  },
  {
    name: "foreignKeys",
    files: files("foreign-keys"),
    isGeneral: true,
    neededBecause: shapes.losesForeignKeys,
    mayServe: (entity) => referencesOf(entity).length > 0,
    // A getter would show the target's key, and not what the column holds.
    guardsAgainst: ["respelled-key", "dangling-key"],
    cost: "A look at each loaded entity on flush",
  },
  {
    name: "selfReferences",
    files: files("self-references"),
    neededBecause: because(
      "each row must point at a row of its own table",
      (entity, plan) => requiredSelfReferences(entity, plan).length > 0,
    ),
    argument: (entities, plan) =>
      entities.flatMap((entity) =>
        unfilledSelfColumns(entity, plan).map(({ name }) => `${entity.table.name}.${name}`),
      ),
  },
  {
    name: "targetKeys",
    files: files("target-keys"),
    neededBecause: because("it points at another column than a primary key", (entity, { stored }) =>
      referencesOf(entity).some((one) => stored.get(one)?.targetKey),
    ),
  },
  {
    name: "outerJoins",
    files: files("outer-joins"),
    mayServe: shapes.mayLackTarget,
    guardsAgainst: ["dangling-key"],
    cost: "A required relation may be null",
  },
  {
    name: "noAutoJoins",
    files: files("no-auto-joins"),
    mayServe: ({ navigations }) => navigations.some(({ kind }) => kind === "one-to-one"),
  },
  {
    name: "subclassReferences",
    files: files("subclass-references"),
    neededBecause: because("it is a subclass with a collection", shapes.isSubclassWithCollection),
  },
  { name: "subclassColumns", files: files("false-changes"), mayServe: shapes.hasBaseRows },
  {
    name: "storedKeys",
    files: files("stored-keys"),
    neededBecause: missesKey,
    mayServe: (entity, plan) => keySourceOf(entity, plan) !== undefined,
    argument: (entities, plan) =>
      entities.map((entity) => keySourceOf(entity, plan)).filter((one) => one !== undefined),
    cost: "Without `RETURNING`, up to three statements for each new row",
  },
  {
    name: "batchInserts",
    files: files("batch-inserts", "mysql-batch-inserts"),
    mayServe: shapes.hasFilledValues,
    cost: "A mixed batch is split; on SQLite, a statement for each row",
  },
  {
    name: "keyHashes",
    files: files("key-hashes"),
    isGeneral: true,
    neededBecause: shapes.misprintsKey,
    mayServe: shapes.hasJoinedTextKey,
  },
  {
    name: "wideKeys",
    files: files("wide-keys"),
    neededBecause: because("the config makes its key a bigint", (entity, plan) =>
      shapes.wideKeyParts(entity, plan).some(({ typeOverride }) => typeOverride?.type === "bigint"),
    ),
    mayServe: (entity, plan) => shapes.wideKeyParts(entity, plan).length > 0,
    cost: "Each such column is selected twice",
  },
  {
    name: "safeIntegers",
    files: files("safe-integers"),
    mayServe: (entity, plan) => roundedKeyColumns(entity, plan).length > 0,
    cost: "Reading such a key throws",
  },
  {
    name: "looseKeys",
    files: files("loose-keys"),
    neededBecause: because("a foreign key has another type than its target", (entity, plan) =>
      looseColumnsOf(entity, plan).some(({ isRetyped }) => isRetyped),
    ),
    mayServe: (entity, plan) => looseColumnsOf(entity, plan).length > 0,
    argument: (entities, plan) => {
      const columns = shapes.guardedColumns("looseKeys", entities, plan);
      return [...new Set(columns.map((one) => `${one.table}.${one.column}`))].sort();
    },
    guardsAgainst: ["respelled-key"],
    cost: "A query for each such relation that is not joined, and one for each odd spelling",
  },
  {
    name: "respelledKeys",
    files: files("respelled-keys"),
    neededBecause: because("a varchar in its key points at a char", (entity, plan) =>
      looseColumnsOf(entity, plan).some(({ isRetyped, comparison }) => isRetyped && comparison),
    ),
    mayServe: (entity, plan) => looseColumnsOf(entity, plan).some(({ comparison }) => comparison),
    argument: shapes.comparisonsOf,
    guardsAgainst: ["respelled-key"],
    cost: "Such a write uses no index on that column",
  },
  {
    name: "changedKeys",
    files: files("loaded-keys"),
    mayServe: ({ readOnly }) => !readOnly,
    cost: "Removing an object whose key was changed throws",
  },
  {
    name: "nullKeys",
    files: files("null-keys"),
    mayServe: (entity) => nullableKeyParts(entity).length > 0,
    cost: "A flush throws while such a row is loaded",
  },
  {
    name: "collatedKeys",
    files: files("collated-keys"),
    neededBecause: because("a foreign key compares more loosely than its target", (entity, plan) =>
      shapes.targetCollations(entity, plan).includes("BINARY"),
    ),
    mayServe: (entity, plan) => shapes.targetCollations(entity, plan).length > 0,
    argument: (_, { index }) => collatedColumns(index, () => true),
    guardsAgainst: ["respelled-key"],
    cost: "Such a query uses no index on that column",
  },
  {
    name: "roundedJson",
    files: files("rounded-numbers"),
    mayServe: shapes.writesJson,
    cost: "Writing such a number throws",
  },
  {
    name: "untypedKeys",
    files: files("untyped-keys"),
    mayServe: (entity, { orm }) => untypedKeyParts(entity, orm.database.engine).length > 0,
    argument: (entities, { orm }) =>
      entities.flatMap((entity) =>
        untypedKeyParts(entity, orm.database.engine).map(
          ({ column }) => `${entity.table.name}.${column.name}`,
        ),
      ),
    cost: "Reading both throws",
  },
  {
    name: "separatorsInKeys",
    files: files("confused-keys"),
    mayServe: shapes.hasTextKeyParts,
    cost: "Reading such a key throws",
  },
  {
    name: "bytesInTextKeys",
    files: files("guid-keys"),
    mayServe: shapes.hasGuidKey,
    cost: "Reading such a key throws",
  },
  {
    name: "roundedDecimalKeys",
    files: files("rounded-keys"),
    mayServe: ({ readOnly, properties }, { orm }) =>
      !readOnly &&
      properties.some(({ primary, column }) => primary && isWideDecimal(column, orm.database.engine)),
    cost: "Reading such a key throws",
  },
  {
    name: "specialFloats",
    files: files("special-floats"),
    mayServe: ({ readOnly, properties }, { orm }) =>
      orm.database.engine === "postgres" && !readOnly && properties.some(({ column }) => canBeNan(column)),
  },
  {
    name: "wideLinks",
    files: files("wide-links"),
    neededBecause: because("a link leads to its composite key with a bigint", shapes.isWideLinkEnd),
  },
  {
    name: "bitKeys",
    files: files("bit-keys"),
    neededBecause: because("it has bits in a key", shapes.hasBitKey),
  },
  { name: "singleRowLists", files: files("single-row-lists"), mayServe: shapes.hasListedBigint },
  {
    name: "checkTexts",
    files: files("check-texts"),
    neededBecause: remakesChecks,
    mayServe: shapes.hasTextInChecks,
  },
  {
    name: "shortAliases",
    files: files("short-aliases"),
    neededBecause: because("a name is too long for the alias of a join", shapes.hasLongAliases),
    mayServe: shapes.hasLongNames,
  },
  {
    name: "keptEnums",
    files: files("kept-enums"),
    neededBecause: losesEnums,
    mayServe: (_, { orm }) => orm.database.engine === "postgres",
  },
  {
    name: "outputTables",
    files: files("output-tables"),
    neededBecause: because(
      "it has a trigger",
      ({ table }, { orm }) => orm.major === 6 && table.hasTriggers === true,
    ),
    cost: "A temporary table for each write",
  },
] as const satisfies readonly Row[];

export type SafeguardName = (typeof table)[number]["name"];
export type NamedRow = Row & { readonly name: SafeguardName };

export const safeguards: readonly NamedRow[] = table;

import type { Entity } from "../../model/entity.js";
import type { SafeguardRow } from "../safeguards.js";
import { collationMismatches } from "../shared/collated-columns.js";
import { nullableKeyParts } from "../shared/exact-values.js";
import { isReturningMariaDb } from "../shared/key-filling.js";
import type { Association } from "./association.js";
import type { Shapes } from "./context.js";
import * as associations from "./needs/associations.js";
import * as columns from "./needs/columns.js";
import * as includes from "./needs/includes.js";
import * as inserts from "./needs/inserts.js";
import { supportPath, type SupportName } from "./support-module.js";
import { dateTypes } from "./types/sqlite.js";
import { typeOf } from "./types/type-of.js";

export interface SequelizeSafeguard extends SafeguardRow<Shapes> {
  /** That of its function in the support code, if it has one. */
  readonly name: SupportName | "keepDateTexts";
  /** Present if `initModels` calls it: what it takes after `sequelize`. The mappings call the others. */
  readonly onInstance?: "nothing" | "zone" | "models" | "collations";
}

type Row = Omit<SequelizeSafeguard, "files">;
type Reason = (entity: Entity, shapes: Shapes) => string | undefined;

function because(reason: string, test: (entity: Entity, shapes: Shapes) => unknown): Reason {
  return (entity, shapes) => (test(entity, shapes) ? reason : undefined);
}

function ofAssociations(why: (association: Association, shapes: Shapes) => string | undefined): Reason {
  return (entity, shapes) =>
    shapes.associations
      .get(entity)
      ?.map((one) => why(one, shapes))
      .find(Boolean);
}

const canReturn = ({ index }: Shapes): boolean => isReturningMariaDb(index.model.database);
const rowByRow = "bulkCreate inserts one row at a time";

/** Those of `initModels`, in the order of its calls. */
const onInstance: readonly Row[] = [
  {
    name: "guardSkippedRows",
    onInstance: "nothing",
    mayServe: ({ readOnly }, { engine }) => engine === "postgres" && !readOnly,
  },
  {
    name: "refuseIgnoredKeys",
    onInstance: "nothing",
    mayServe: ({ readOnly }) => !readOnly,
    cost: "Setting the key of a loaded row throws",
  },
  {
    name: "keepTimeTexts",
    onInstance: "nothing",
    neededBecause: (entity, shapes) => columns.whyExactTimes("postgres", entity, shapes),
    mayServe: columns.hasUniqueTime("postgres"),
  },
  {
    name: "readDatetimes",
    onInstance: "zone",
    neededBecause: (entity, shapes) =>
      columns.hasZeroDateDefault(entity, shapes)
        ? "it has a zero date as a default"
        : columns.whyExactTimes("mysql", entity, shapes),
    mayServe: columns.hasType("mysql", "date", "datetime", "timestamp"),
    guardsAgainst: ["zero-date"],
  },
  {
    name: "readDecimalsAndSets",
    onInstance: "nothing",
    mayServe: (entity, shapes) =>
      shapes.index.model.database.product === "MariaDB" &&
      columns.hasType("mysql", "decimal", "set")(entity, shapes),
  },
  {
    name: "readDates",
    onInstance: "zone",
    neededBecause: (entity, shapes) =>
      columns.hasOddTimeDefault(entity, shapes)
        ? "a default writes times that Sequelize cannot read"
        : columns.whyExactTimes("sqlite", entity, shapes),
    mayServe: columns.hasType("sqlite", ...dateTypes),
  },
  {
    name: "readBooleans",
    onInstance: "models",
    neededBecause: because("it has 't' or 'f' as a default", columns.hasLetterBoolean),
    mayServe: columns.hasSqliteKind("boolean"),
  },
  {
    name: "readReals",
    onInstance: "nothing",
    mayServe: columns.hasSqliteKind("real"),
    cost: "Writing text to a real throws",
  },
  {
    name: "readSqlServerTimes",
    onInstance: "zone",
    neededBecause: (entity, shapes) =>
      columns.hasType("mssql", "date")(entity, shapes)
        ? "Sequelize reads its date a day early west of UTC"
        : columns.whyExactTimes("mssql", entity, shapes),
    mayServe: columns.hasUniqueTime("mssql"),
  },
  {
    name: "sendNullsAsLiterals",
    onInstance: "nothing",
    mayServe: columns.hasColumn(
      "mssql",
      (one) => one.nullable && typeOf(one, "mssql").valueType === "Buffer",
    ),
  },
  {
    name: "numberCreatedRows",
    onInstance: "models",
    neededBecause: because("its counter is not the first part of its key", inserts.hasLaterCounter),
    mayServe: ({ properties }, shapes) =>
      inserts.returnsNoRow(shapes) && properties.some(({ column }) => column.identity),
    cost: "One more query for a bulkCreate on MySQL",
  },
  {
    name: "refuseKeyChanges",
    onInstance: "nothing",
    mayServe: columns.mayHaveFalsyKey,
    cost: "Saving a changed key throws",
  },
  {
    name: "refuseSharedNullKeys",
    onInstance: "nothing",
    mayServe: (entity) => nullableKeyParts(entity).length > 0,
    cost: "Writing such a row takes a query, and may throw",
  },
  {
    name: "refuseRoundedNumbers",
    onInstance: "nothing",
    mayServe: columns.writesRoundedNumbers,
    cost: "Each read is scanned, and writing such a number throws",
  },
  {
    name: "guardIncludes",
    onInstance: "nothing",
    neededBecause: includes.whyGuardedIncludes,
    cost: "A list of keyless rows takes a query of its own",
  },
  {
    name: "keepJoinedRowsApart",
    onInstance: "models",
    neededBecause: because("its keys may print alike in a list", includes.mergesInLists),
    mayServe: (entity, { index }) =>
      entity.properties.some(({ joined }) => joined) && !associations.hasPlainKey(entity, index),
  },
  // These two come after the others that adjust a query, which so meet the rows with their whole values and names.
  {
    name: "readBigIntegers",
    onInstance: "nothing",
    mayServe: columns.hasSqliteKind("integer", "decimal"),
    cost: "A query that meets one is sent twice",
  },
  {
    name: "shortenAliases",
    onInstance: "models",
    neededBecause: because("its names are too long for an alias", includes.hasLongAlias),
    mayServe: ({ navigations }, { mayHaveLongAliases }) => mayHaveLongAliases && navigations.length > 0,
  },
  {
    name: "collateKeys",
    onInstance: "collations",
    mayServe: (entity, { index }) =>
      entity.navigations.some((one) => collationMismatches(entity, one, index).length > 0),
    cost: "Such a join cannot use the foreign key's index",
    guardsAgainst: ["respelled-key"],
  },
];

const inMappings: readonly Row[] = [
  { name: "findByStoredKey", neededBecause: columns.whyStoredKey },
  { name: "keepDateTexts", mayServe: columns.hasSqliteKind("date") },
  {
    name: "quoteColumns",
    neededBecause: because("a column has a bracket or a dot in its name", columns.hasOddColumnName),
  },
  {
    name: "mapSubclass",
    neededBecause: because("it shares a table with its base class", (entity, { index }) =>
      index.tableParent(entity),
    ),
  },
  {
    name: "findRoutedRows",
    neededBecause: because(
      "a trigger or rule may put its rows elsewhere",
      ({ table, readOnly }) => table.routesInserts && !readOnly,
    ),
    cost: `${rowByRow}, and reads it back`,
  },
  {
    name: "returnKeys",
    neededBecause: (entity, shapes) =>
      canReturn(shapes) ? inserts.whyUnforeseenKey(entity, shapes) : undefined,
    mayServe: (entity, shapes) => canReturn(shapes) && inserts.mayHaveKeyReplaced(entity, shapes),
    cost: `${rowByRow}, and reads it back`,
  },
  {
    name: "verifyKeys",
    neededBecause: (entity, shapes) =>
      canReturn(shapes) ? undefined : inserts.whyUnforeseenKey(entity, shapes),
    mayServe: (entity, shapes) => !canReturn(shapes) && inserts.mayHaveKeyReplaced(entity, shapes),
    cost: `${rowByRow}, and reads it back`,
  },
  {
    name: "insertRowByRow",
    neededBecause: inserts.whyRowByRow,
    mayServe: inserts.mayFailInBulk,
    cost: rowByRow,
  },
  {
    name: "readBackDefaults",
    neededBecause: inserts.whyKeyIsReadBack,
    mayServe: inserts.mayReadBack,
    cost: "A query after an insert, and one for each defaulted key",
  },
  {
    name: "compareKeysInSql",
    neededBecause: ofAssociations(associations.whyComparedInSql),
    mayServe: (entity, shapes) =>
      shapes.associations
        .get(entity)
        ?.some((one) => !associations.keyComparison(one, shapes.index).isPlain) ?? false,
    cost: "More queries in set, add and remove",
    guardsAgainst: ["respelled-key"],
  },
  {
    name: "refuseNestedLinks",
    neededBecause: ofAssociations((one, { index }) =>
      associations.linksByOtherKey(one, index)
        ? "a link table points at another key than the primary one"
        : undefined,
    ),
    cost: "create with an include of that list throws",
  },
  { name: "guardAssociation", neededBecause: ofAssociations(associations.whyGuarded) },
];

export const safeguards: readonly SequelizeSafeguard[] = [...onInstance, ...inMappings].map((row) => ({
  ...row,
  files: [supportPath(row.name === "keepDateTexts" ? "dateType" : row.name)],
}));

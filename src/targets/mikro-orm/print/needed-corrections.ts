import type { Property } from "../../../model/entity.js";
import { referencesOf, type KeyNavigation } from "../../../model/navigation.js";
import { call, code, type Code, type Value } from "../../../render/literal.js";
import { collatedColumns } from "../../shared/collated-columns.js";
import { isSqliteGuid } from "../../shared/driver-values.js";
import { canBeNan, isWideDecimal, nullableKeyParts, untypedKeyParts } from "../../shared/exact-values.js";
import { keyFilling } from "../../shared/key-filling.js";
import type { ModuleBuilder } from "../../shared/module-builder.js";
import { jsonType } from "../../shared/value-type.js";
import type { EntityMapping } from "../describe/member.js";
import {
  keySourceOf,
  requiredSelfReferences,
  roundedKeyColumns,
  unfilledSelfColumns,
} from "../key-sources.js";
import { losesEnums, remakesChecks } from "../migrations/needs.js";
import type { Plan } from "../plan/plan.js";
import { supportFile } from "../orm-profile.js";
import { customTypes } from "../types/custom-types.js";
import { typeOf } from "../types/type-of.js";

/** The alias of a joined column starts with a letter of up to four bytes, a number and two underscores. */
const longestColumnName = 63 - 9;

type Use = (name: string, file: string, argument?: Value) => Code;

/** The corrections that throw on a value which may be fine, but may as well stand for another. */
function refusalsOf({ index, keys, orm: { database } }: Plan, use: Use): (Code | false)[] {
  const { entities } = index.model;
  const isOf =
    (valueType: string) =>
    (property: Property): boolean =>
      typeOf(property, database).valueType === valueType;
  const hasJson = entities.some(({ readOnly, properties }) => !readOnly && properties.some(isOf(jsonType)));
  const untyped = entities.flatMap((entity) =>
    untypedKeyParts(entity, database.engine).map(({ column }) => `${entity.table.name}.${column.name}`),
  );
  const textKeys = entities.map((entity) => keys.of(entity).filter(isOf("string")));
  const isFreeText = ({ column }: Property): boolean => /char|text|clob/.test(column.type.name);
  const hasGuids =
    database.engine === "sqlite" && textKeys.flat().some(({ column }) => isSqliteGuid(column.type));
  return [
    hasJson && use("roundedJson", "rounded-numbers"),
    untyped.length > 0 && use("untypedKeys", "untyped-keys", untyped),
    textKeys.some((key) => key.filter(isFreeText).length > 1) && use("separatorsInKeys", "confused-keys"),
    hasGuids && use("bytesInTextKeys", "confused-keys"),
  ];
}

/** What this schema needs of the support code's corrections. The later ones wrap the earlier. */
export function correctionsOf(mappings: readonly EntityMapping[], plan: Plan, module: ModuleBuilder): Code[] {
  const { keys, orm, looseColumns, strictKeys } = plan;
  const { database, major } = orm;
  const { entities } = plan.index.model;
  const use: Use = (name, file, argument) => {
    const imported = module.imports.value(name, supportFile(file));
    return argument === undefined ? code(imported) : call(imported, argument);
  };
  const keyTypes = entities.map((entity) => keys.of(entity).map((key) => typeOf(key, database).valueType));
  const sources = entities.map((entity) => keySourceOf(entity, plan)).filter((one) => one !== undefined);
  const selfColumns = entities.flatMap((entity) =>
    unfilledSelfColumns(entity, plan).map(({ name }) => `${entity.table.name}.${name}`),
  );
  const isSqlite = database.engine === "sqlite";
  const isPostgres = database.engine === "postgres";
  const hasFilledValues = entities.some(
    (entity) =>
      keys.of(entity).some(({ column }) => keyFilling(entity.table, column)) ||
      (isSqlite && entity.properties.some(({ column }) => column.default)),
  );
  const hasLongNames = entities.some(({ properties, navigations }) =>
    [
      ...properties.map(({ column }) => column.name),
      ...navigations.map(({ name }) => `${name}_key_formula`),
    ].some((name) => Buffer.byteLength(name) > longestColumnName),
  );
  const hasOneToOne = entities.some(({ navigations }) =>
    navigations.some(({ kind }) => kind === "one-to-one"),
  );
  const hasBitKeys = entities.some(({ properties }) =>
    properties.some(
      ({ primary, joined, column: { type } }) =>
        (primary || joined) && type.name === "bit" && type.length !== 1,
    ),
  );
  const hasSubclassCollections = entities.some(
    (entity) =>
      (plan.parents.has(entity.name) || plan.index.tableParent(entity) !== undefined) &&
      entity.navigations.some(({ kind }) => kind.endsWith("-to-many")),
  );
  const hasBaseRows = entities.some(
    ({ inheritance }) =>
      inheritance?.strategy === "table-per-hierarchy" &&
      !inheritance.parent &&
      inheritance.value !== undefined,
  );
  const hasWideKeys = mappings.some(({ members }) =>
    members.some((one) => one.customType === customTypes.keyPart),
  );
  const hasWideLinks = entities
    .flatMap((entity) =>
      entity.navigations.flatMap(({ kind, target }) =>
        kind === "many-to-many" ? [entity, plan.index.entity(target)] : [],
      ),
    )
    .map((end) => keys.of(end))
    .some((key) => key.length > 1 && key.some((part) => typeOf(part, database).valueType === "bigint"));
  const hasJoinedTextKeys = entities.some((entity) => {
    const [key, ...more] = keys.of(entity);
    const isText = key && more.length === 0 && /char|text|clob/.test(key.column.type.name);
    return isText && entity.navigations.length > 0;
  });
  const hasMisprintedKeys = keyTypes.some(
    (types) => types.includes("Buffer") || (types.length > 1 && types.includes("Date")),
  );
  const hasWideRows = entities.some((entity) => {
    const key = keys.of(entity);
    const isListed = key.length > 1 || entity.navigations.some(({ kind }) => kind === "many-to-many");
    return isListed && key.some(({ column }) => column.type.name === "bigint");
  });
  const written = entities.flatMap(({ readOnly, properties }) => (readOnly ? [] : properties));
  const hasWideDecimalKeys = written.some(
    ({ primary, column }) => primary && isWideDecimal(column, database.engine),
  );
  // Only these two engines let a foreign key name no row, but none sees to it that the row is of the subclass.
  const mayLackTarget = ({ required, target }: KeyNavigation): boolean =>
    required &&
    (isSqlite ||
      database.engine === "mysql" ||
      plan.index.tableParent(plan.index.entity(target)) !== undefined);
  const collated = collatedColumns(plan.index, () => true);
  return [
    entities.some((entity) => referencesOf(entity).length > 0) && use("foreignKeys", "foreign-keys"),
    entities.some((entity) => requiredSelfReferences(entity, plan).length > 0) &&
      use("selfReferences", "self-references", selfColumns),
    [...plan.stored.values()].some(({ targetKey }) => targetKey) && use("targetKeys", "target-keys"),
    entities.flatMap(referencesOf).some(mayLackTarget) && use("outerJoins", "outer-joins"),
    hasOneToOne && use("noAutoJoins", "no-auto-joins"),
    hasSubclassCollections && use("subclassReferences", "subclass-references"),
    hasBaseRows && use("subclassColumns", "false-changes"),
    sources.length > 0 && use("storedKeys", "stored-keys", sources),
    hasFilledValues && use("batchInserts", "batch-inserts"),
    (hasMisprintedKeys || hasJoinedTextKeys) && use("keyHashes", "key-hashes"),
    isSqlite && hasWideKeys && use("wideKeys", "wide-keys"),
    entities.some((entity) => roundedKeyColumns(entity, plan).length > 0) &&
      use("safeIntegers", "safe-integers"),
    looseColumns.length > 0 && use("looseKeys", "loose-keys", looseColumns),
    strictKeys.size > 0 && use("respelledKeys", "respelled-keys", Object.fromEntries(strictKeys)),
    written.length > 0 && use("changedKeys", "loaded-keys"),
    entities.some((entity) => nullableKeyParts(entity).length > 0) && use("nullKeys", "loaded-keys"),
    collated.length > 0 && use("collatedKeys", "collated-keys", collated),
    ...(orm.options.refusesDoubtfulWrites ? refusalsOf(plan, use) : []),
    hasWideDecimalKeys && use("roundedDecimalKeys", "rounded-numbers"),
    isPostgres && written.some(({ column }) => canBeNan(column)) && use("specialFloats", "false-changes"),
    hasWideLinks && use("wideLinks", "wide-links"),
    database.product === "MariaDB" && hasBitKeys && use("bitKeys", "bit-keys"),
    database.product === "MySQL" && hasWideRows && use("singleRowLists", "single-row-lists"),
    entities.some((entity) => remakesChecks(entity, plan)) && use("checkTexts", "check-texts"),
    isPostgres && hasLongNames && use("shortAliases", "short-aliases"),
    entities.some((entity) => losesEnums(entity, plan)) && use("keptEnums", "kept-enums"),
    major === 6 && entities.some(({ table }) => table.hasTriggers) && use("outputTables", "output-tables"),
  ].filter((one) => one !== false);
}

import type { Warning } from "../../../diagnostics/warning.js";
import type { Entity, Property } from "../../../model/entity.js";
import { code, unlessEmpty, type Options, type Value } from "../../../render/literal.js";
import { collatedColumns } from "../../shared/collated-columns.js";
import type { TableMapping } from "../describe-table.js";
import type { OrmProfile } from "../dialects/dialect.js";
import type { ColumnMapping, EntityMapping, Support } from "../mapping.js";
import type { MappingContext } from "../context.js";
import { aliasLimit, bytesPerCharacter, hasCutAlias } from "./aliases.js";
import { addRowNeeds } from "./key-needs.js";
import { Needs, refusals, stepFiles, type Refusal, type Step } from "./needs.js";
import { addRelationNeeds, isOddName } from "./relation-needs.js";
import { addValueNeeds } from "./value-needs.js";

export interface CorrectedModel {
  /** With their transformers, guards and corrections. */
  readonly mappings: readonly EntityMapping[];
  /** The corrections that some class needs. */
  readonly steps: readonly Support[];
  readonly warnings: readonly Warning[];
}

/** `any` is a column on which to refuse what is no fault of one column. */
function addClassNeeds(mapping: EntityMapping, any: string, needs: Needs, context: MappingContext): void {
  const { entity, discriminatorValue, kind } = mapping;
  const { database, style } = context.orm;
  for (const column of mapping.columns) addValueNeeds(column, entity, needs, context.orm);
  if (mapping.needsCorrection) needs.steps.add("keepToMapping");
  for (const { name, kind, owner, target } of entity.navigations) {
    if (!context.index.tableParent(context.index.entity(target))) continue;
    needs.steps.add("joinOwnSubclass");
    if (owner || kind === "many-to-many")
      needs.refuse("needsGeneratedSource", any, `${entity.name}.${name} may name a row of another subclass`);
  }
  if (mapping.needsCorrection && database.engine === "sqlite") needs.steps.add("recogniseSqliteTables");
  const key = mapping.columns.filter(({ property }) => property.primary);
  const hasLinks = entity.navigations.some((one) => one.kind === "many-to-many");
  if (database.engine === "sqlite" && (hasLinks || key.length > 1)) needs.steps.add("allowLongLists");
  if (key.length > 1 && key.some(({ property }) => isOddName(property.column.name))) {
    needs.steps.add("allowAnyName");
    needs.refuse("needsGeneratedSource", any, `${entity.name} has a key whose name TypeORM cannot use`);
  } else if (key.some(({ property }) => isOddName(property.name)) || isOddName(entity.name)) {
    needs.steps.add("allowAnyName");
  }
  if (database.engine === "postgres" && bytesPerCharacter(entity) > 1) {
    needs.steps.add("limitAliases");
    if (hasCutAlias(entity, context))
      needs.refuse("needsGeneratedSource", any, `${entity.name} has long names`);
  }
  // No decorator gives the base class of a hierarchy a value, and a schema drops one of 0.
  if (discriminatorValue !== undefined && (style === "schema" ? !discriminatorValue : kind !== "subclass")) {
    needs.steps.add("keepToMapping");
    const root = context.index.rootOf(entity);
    const discriminator =
      root.inheritance?.strategy === "table-per-hierarchy" && root.inheritance.discriminator;
    const column = root.properties.find(({ name }) => name === discriminator)?.column.name ?? any;
    const reason = `${entity.name} has a discriminator value that TypeORM has no option for`;
    needs.refuse(style === "schema" ? "needsGeneratedSource" : "writesNeedGeneratedSource", column, reason);
  }
}

/** A guard on the key stops every query of the table, even one that selects or writes other columns. */
function refuseOnKey(needs: Needs, key: string): void {
  const reason = [...needs.refusals.values()].find((one) => one.needsGeneratedSource)?.needsGeneratedSource;
  if (reason) needs.refuse("needsGeneratedSource", key, reason);
}

/** A guard of every use, or of every write, leaves nothing to the narrower ones. */
function guardsOf(reasons: Partial<Record<Refusal, string>> = {}): Support[] {
  const guards = refusals
    .filter((name) => reasons[name])
    .map((name) => ({ file: "guards", name, argument: reasons[name] }));
  return reasons.needsGeneratedSource || reasons.writesNeedGeneratedSource ? guards.slice(0, 1) : guards;
}

/** A default of null is none, but has TypeORM read the column back. It would migrate a JSON column that has one. */
function readsBackByOption(
  { type, property }: ColumnMapping,
  needs: Needs,
  { correctsOnImport }: OrmProfile,
): boolean {
  return !correctsOnImport && needs.readBack.has(property.column.name) && !type.type.startsWith("json");
}

/** The column with what keeps it safe under a plain `DataSource`. */
function safeColumn(column: ColumnMapping, needs: Needs, orm: OrmProfile): ColumnMapping {
  const { name } = column.property.column;
  const standIn = needs.standIns.get(name);
  // Corrections that install themselves hold under any data source, but cannot tell SQL Server's driver the zone.
  if (orm.correctsOnImport) {
    return standIn && orm.database.engine === "mssql" ? { ...column, transformers: [standIn] } : column;
  }
  const reasons = needs.refusals.get(name);
  const converters = [needs.transformers.get(name), reasons?.needsGeneratedSource ? undefined : standIn];
  const transformers = [...guardsOf(reasons), needs.checks.get(name), ...converters].filter(
    (one) => one !== undefined,
  );
  let { options } = column;
  const type = converters.find((one) => one?.type)?.type;
  if (type) options = { ...options, type };
  if (readsBackByOption(column, needs, orm)) {
    options = {
      ...options,
      nullable: options.nullable ?? false,
      default: code("null /* read back after an insert */"),
    };
  }
  return { ...column, options, transformers: unlessEmpty(transformers) };
}

/** Whether a migration from a plain `DataSource` would alter the table. */
function isMisreadByPlain(
  { classes, root, obstacle }: TableMapping,
  { style, correctsOnImport }: OrmProfile,
): boolean {
  if (correctsOnImport || root.readOnly || obstacle !== undefined) return false;
  return classes.some((one) => one.needsCorrection || (style === "schema" && one.comment !== undefined));
}

function correctClass(
  mapping: EntityMapping,
  table: TableMapping,
  needs: Needs,
  context: MappingContext,
): EntityMapping {
  const { orm } = context;
  const { entity, kind, discriminatorValue } = mapping;
  const columns = mapping.columns.map((column) => safeColumn(column, needs, orm));
  // A subclass is inserted with the columns that it inherits.
  const all = table.classes.flatMap((one) => one.columns);
  const byProperty = <Value>(values: ReadonlyMap<string, Value>): [string, Value][] =>
    all.flatMap(({ property }) => {
      const value = values.get(property.column.name);
      return value === undefined ? [] : [[property.name, value]];
    });
  const namesIn = (names: ReadonlySet<string>, among = all): readonly string[] | undefined =>
    unlessEmpty(
      among.filter(({ property }) => names.has(property.column.name)).map(({ property }) => property.name),
    );
  const isHidden = kind === "table" && isMisreadByPlain(table, orm);
  const hasSchema = orm.style === "schema";
  const hasOwnValue = hasSchema ? !orm.correctsOnImport && !discriminatorValue : kind !== "subclass";
  const options: Options = {
    managed: isHidden || undefined,
    comment: hasSchema && !orm.correctsOnImport ? mapping.comment : undefined,
    discriminatorValue: hasOwnValue ? discriminatorValue : undefined,
    unmanagedColumns: unlessEmpty(mapping.unmanagedColumns),
    joinsInSql: needs.steps.has("joinInSql") || undefined,
    readBack: namesIn(
      needs.readBack,
      all.filter((one) => !readsBackByOption(one, needs, orm)),
    ),
    keyDefaults: needs.keyDefaults.size > 0 ? Object.fromEntries(byProperty(needs.keyDefaults)) : undefined,
    routesInserts: (entity.table.routesInserts && !entity.readOnly) || undefined,
    keptAsStored: namesIn(needs.keptAsStored),
  };
  if (isHidden) needs.steps.add("keepToMapping");
  if (options.readBack) needs.steps.add("readInsertedRows");
  const transformers = new Map(orm.correctsOnImport ? byProperty(needs.transformers) : []);
  const synchronize = code("false /* GeneratedDataSource migrates this table */");
  return {
    ...mapping,
    columns,
    location: isHidden ? { ...mapping.location, synchronize } : mapping.location,
    corrections: needs.steps.size + transformers.size > 0 ? { options, transformers } : undefined,
  };
}

function stepsOf(needed: ReadonlySet<Step>, { index, orm }: MappingContext): Support[] {
  const { entities } = index.model;
  const steps = new Set(needed);
  // A schema may import the corrections for its comment or its link table alone.
  if (orm.correctsOnImport) steps.add("keepToMapping");
  if (entities.some(({ navigations }) => navigations.length > 0)) steps.add("saveRelations");
  const collated = collatedColumns(index, ({ kind }) => kind === "many-to-many");
  if (collated.length > 0) steps.add("collateKeys");
  // These add to a subclass that is there anyway. The first two take over from the transformers of the columns.
  if (steps.size > 0 && orm.database.engine === "sqlite") steps.add("sqliteValues");
  const isZoned = ({ column }: Property): boolean => column.type.name === "timestamp with time zone";
  if (steps.size > 0 && entities.some(({ properties }) => properties.some(isZoned)))
    steps.add("postgresTimes");
  if (steps.size > 0 && orm.refusesDoubtfulWrites) steps.add("refuseKeyChanges");
  const argumentOf = (name: Step): Value | undefined => {
    if (name === "limitAliases") return aliasLimit(index.model);
    if (name === "collateKeys") return collated;
    return /Times$|^sqliteValues/.test(name) ? orm.timeZone : undefined;
  };
  return (Object.keys(stepFiles) as Step[])
    .filter((name) => steps.has(name))
    .map((name) => ({ file: stepFiles[name], name, argument: argumentOf(name) }));
}

/** Finds what each table needs beyond TypeORM's options, and gives it to its classes. */
export function correctTables(tables: readonly TableMapping[], context: MappingContext): CorrectedModel {
  const limit = aliasLimit(context.index.model);
  const byTable = new Map<string, Needs>();
  function needsOf({ tableId }: Entity): Needs {
    const needs = byTable.get(tableId) ?? new Needs();
    byTable.set(tableId, needs);
    return needs;
  }
  for (const { root, classes } of tables) {
    const needs = needsOf(root);
    const columns = classes.flatMap((one) => one.columns);
    const key = (columns.find(({ property }) => property.primary) ?? columns[0])?.property.column.name ?? "";
    addRowNeeds(columns, root, needs, context.orm);
    for (const mapping of classes) addClassNeeds(mapping, key, needs, context);
    addRelationNeeds(classes, needsOf, limit, context);
    refuseOnKey(needs, key);
  }
  const mappings = tables.flatMap((table) =>
    table.classes.map((mapping) => correctClass(mapping, table, needsOf(table.root), context)),
  );
  const needs = [...byTable.values()];
  return {
    mappings,
    steps: stepsOf(new Set(needs.flatMap(({ steps }) => [...steps])), context),
    warnings: needs.flatMap(({ warnings }) => warnings),
  };
}

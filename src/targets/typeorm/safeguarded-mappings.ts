// The mappings for a folder in which only GeneratedDataSource has the corrections. They must hold without it too.
import { code, unlessEmpty, type Options } from "../../render/literal.js";
import type { MappingContext } from "./context.js";
import { converterOf, spellingConverterOf } from "./converters.js";
import { correctionsOf } from "./corrections.js";
import type { TableMapping } from "./describe-table.js";
import { refusals, type Hazard } from "./hazards/hazard.js";
import type { ColumnMapping, EntityMapping, RelationMapping, Support } from "./mapping.js";
import { migrationSafeguards, misreadPart } from "./migrations.js";
import { needsReadingBack, takesOwnUuid } from "./new-rows.js";
import type { Answered, Plan } from "./plan.js";

function guardsOf(hazards: readonly Hazard[]): Support[] {
  const guards = refusals.flatMap((name) => {
    const [, reason] = hazards.find(({ guard }) => guard?.[0] === name)?.guard ?? [];
    return reason ? [{ file: "guards", name, argument: reason }] : [];
  });
  // A guard of every use, or of every write, leaves nothing to the narrower ones.
  const widest = guards[0]?.name;
  return widest === "needsGeneratedSource" || widest === "writesNeedGeneratedSource"
    ? guards.slice(0, 1)
    : guards;
}

function byColumnName(table: TableMapping, plan: Plan): Map<string | undefined, Hazard[]> {
  const columns = table.classes.flatMap((one) => one.columns);
  const key = (columns.find(({ property }) => property.primary) ?? columns[0])?.property.column.name;
  const all = plan.hazardsOf(table).toSorted((a, b) => rankOf(a) - rankOf(b));
  const byColumn = new Map<string | undefined, Hazard[]>();
  const add = (column: string | undefined, hazard: Hazard): unknown =>
    byColumn.set(column, [...(byColumn.get(column) ?? []), hazard]);
  for (const hazard of all) add(hazard.column ?? key, hazard);
  // A guard on the key stops every query of the table, even one that selects or writes other columns.
  add(key, { guard: all.find(({ guard }) => guard?.[0] === "needsGeneratedSource")?.guard });
  return byColumn;
}

/** Of several reasons for one guard, that of the key is given first and that of a relation last. */
function rankOf({ safeguard }: Answered): number {
  return ["joinInSql", "saveRelations"].indexOf(safeguard.name) - Number(safeguard.name === "keepRowsApart");
}

/** The column with its converters, and with what keeps it safe under a plain `DataSource`. */
function safeColumn(
  column: ColumnMapping,
  { entity }: EntityMapping,
  hazards: readonly Hazard[],
  { orm }: MappingContext,
): ColumnMapping {
  const given = <Part extends keyof Hazard>(part: Part): Hazard[Part] =>
    hazards.find((one) => one[part])?.[part];
  const guards = guardsOf(hazards);
  const isRefused = guards[0]?.name === "needsGeneratedSource";
  const converters = [
    converterOf(column, entity, orm) ?? given("transformer"),
    isRefused ? undefined : (given("standIn") ?? spellingConverterOf(column, orm)),
  ];
  const transformers = [...guards, given("check"), ...converters].filter((one) => one !== undefined);
  let { options, generation } = column;
  const type = converters.find((one) => one?.type)?.type;
  if (type) options = { ...options, type };
  // A default of null is none, but has TypeORM read the column back. It would migrate a JSON column that has one.
  if (needsReadingBack(column, entity, orm.database) && !column.type.type.startsWith("json"))
    options = {
      ...options,
      nullable: options.nullable ?? false,
      default: code("null /* read back after an insert */"),
    };
  if (!given("keyDefault") && takesOwnUuid(column, entity, orm.database)) {
    generation = "uuid";
    // After a conflict the object has a key that no row has, which a second upsert would store.
    options = { ...options, update: false };
  }
  return { ...column, options, generation, transformers: unlessEmpty(transformers) };
}

function safeRelation(
  relation: RelationMapping,
  { entity }: EntityMapping,
  joinsOuter: boolean,
  { index }: MappingContext,
): RelationMapping {
  const { navigation } = relation;
  if (navigation.kind === "many-to-many" || !navigation.owner || entity.readOnly) return relation;
  const { kind, inverse, columns, foreignKey } = navigation;
  let { options } = relation;
  // TypeORM deletes a row that is missing from the inverse list, unless it can set the columns to null.
  const isRequired = columns.every(({ column }) => !index.propertyOfColumn(entity, column)?.nullable);
  if (kind === "many-to-one" && inverse && isRequired) options = { ...options, orphanedRowAction: "disable" };
  // TypeORM 1 inner-joins what is not nullable, which hides a row whose target nothing vouches for.
  if (!joinsOuter && (!foreignKey || foreignKey.unverified)) options = { ...options, nullable: undefined };
  return { ...relation, options };
}

export function safeguardedTable(table: TableMapping, plan: Plan, context: MappingContext): TableMapping {
  const { database, style, legacy } = context.orm;
  const hazards = byColumnName(table, plan);
  const joinsOuter = legacy || plan.has(table, "joinOuter");
  const safe = table.classes.map((mapping) => ({
    ...mapping,
    columns: mapping.columns.map((one) =>
      safeColumn(one, mapping, hazards.get(one.property.column.name) ?? [], context),
    ),
    relations: mapping.relations.map((one) => safeRelation(one, mapping, joinsOuter, context)),
  }));
  const isManaged = !table.root.readOnly && table.obstacle === undefined;
  const misread = isManaged ? misreadPart(safe, context) : undefined;
  // One that is only needed answers a part of its hazards.
  const asked = plan.hazardsOf(table).flatMap(({ safeguard, because }) => (because ? [] : safeguard.name));
  const isCorrected = migrationSafeguards(database).every((name) => asked.includes(name));
  const synchronize = isCorrected ? code("false /* GeneratedDataSource migrates this table */") : false;

  const classes = safe.map((mapping): EntityMapping => {
    const { kind, comment, discriminatorValue, location } = mapping;
    const isHidden = kind === "table" && misread !== undefined;
    const hasOwnValue = style === "schema" ? !discriminatorValue : kind !== "subclass";
    const own: Options = {
      managed: (isHidden && isCorrected) || undefined,
      comment: style === "schema" ? comment : undefined,
      discriminatorValue: hasOwnValue ? discriminatorValue : undefined,
      unmanagedColumns: unlessEmpty(mapping.unmanagedColumns),
    };
    const isKept = plan.has(table, "keepToMapping");
    const options = { ...(isKept && own), ...correctionsOf(table, plan) };
    const isListed =
      (isKept && mapping.needsCorrection) || Object.values(options).some((one) => one !== undefined);
    return {
      ...mapping,
      location: isHidden ? { ...location, synchronize } : location,
      corrections: isListed ? options : undefined,
    };
  });
  return { ...table, classes, misread: misread === undefined ? undefined : { part: misread, isCorrected } };
}

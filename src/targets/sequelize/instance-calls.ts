import { call, code, type Code, type Value } from "../../render/literal.js";
import { collatedColumns } from "../shared/collated-columns.js";
import type { ModuleBuilder } from "../shared/module-builder.js";
import type { MappingContext } from "./context.js";
import { hasType } from "./needs/columns.js";
import type { SequelizeSafeguard } from "./safeguards.js";
import { support, type SupportName } from "./support-module.js";

/** The converters that are set on the driver's connections, since no attribute can say how its column is parsed. */
function readers(context: MappingContext): SupportName[] {
  const has = (...types: string[]): boolean =>
    context.index.model.entities.some((entity) => hasType("postgres", ...types)(entity, context));
  const hasTimes = has("timestamp without time zone", "tsrange") || context.safeguards.has("keepTimeTexts");
  const ofTimes = context.timeZone === "local" ? "readTimestampsAsLocal" : "readTimestampsAsUtc";
  return [...(hasTimes ? ([ofTimes] as const) : []), ...(has("hstore") ? (["readHstore"] as const) : [])];
}

function argumentOf(
  { name, onInstance }: SequelizeSafeguard,
  context: MappingContext,
  module: ModuleBuilder,
): Value | undefined {
  const { index, safeguards, timeZone, isAskedFor } = context;
  if (onInstance === "zone") return timeZone === "local" ? timeZone : undefined;
  if (onInstance === "collations") return collatedColumns(index, ({ kind }) => kind === "many-to-many");
  if (onInstance !== "models" || isAskedFor(name)) return undefined;
  const roots = index.model.entities
    .filter((one) => safeguards.has(name, one))
    .map((one) => index.rootOf(one));
  return [...new Set(roots)].map((one) => code(module.classValue(one.name)));
}

/** Sequelize has the faults that these answer on any table. */
const isUniversal = ({ name }: SequelizeSafeguard): boolean =>
  name === "guardSkippedRows" || name === "refuseIgnoredKeys";

/**
 * Whether the folder goes without the universal safeguards. As part of "all" they bring no support code into a folder
 * that has no other, whose programs may count on a changed key being ignored.
 */
export function staysBare(context: MappingContext, mappingsUseSupport: boolean): boolean {
  const { safeguards, hasAll } = context;
  const hasOthers = mappingsUseSupport || readers(context).length > 0 || !safeguards.rows.every(isUniversal);
  return hasAll && safeguards.has("refuseIgnoredKeys") && !hasOthers;
}

/** What `guardSkippedRows` is for, without support code. No object then gets its key, even if no row was skipped. */
const skippedRowsHook = code(`sequelize.addHook("beforeBulkCreate", (_rows, options) => {
  // After a skipped row, each object would get the key of another.
  if (options.ignoreDuplicates) options.returning = false;
})`);

/** The calls that prepare the Sequelize instance. */
export function instanceCalls(context: MappingContext, module: ModuleBuilder, isBare: boolean): Code[] {
  if (isBare) return context.safeguards.has("guardSkippedRows") ? [skippedRowsHook] : [];
  const callOf = (name: SupportName, argument?: Value): Code =>
    call(support(name, module), code("sequelize"), argument);
  const callsOf = (rows: readonly SequelizeSafeguard[]): Code[] =>
    rows.flatMap((row) =>
      row.onInstance && row.name !== "keepDateTexts"
        ? [callOf(row.name, argumentOf(row, context, module))]
        : [],
    );
  const { rows } = context.safeguards;
  return [
    ...callsOf(rows.filter(isUniversal)),
    ...readers(context).map((name) => callOf(name)),
    ...callsOf(rows.filter((row) => !isUniversal(row))),
  ];
}

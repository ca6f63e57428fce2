// What the config says of a column or a navigation, as MikroORM's own features.
import { warning, type Warning } from "../../../diagnostics/warning.js";
import type { Entity, Property } from "../../../model/entity.js";
import type { Navigation } from "../../../model/navigation.js";
import { code, type Options } from "../../../render/literal.js";
import type { ModuleBuilder } from "../../shared/module-builder.js";
import { corePackage } from "../orm-profile.js";
import type { Plan } from "../plan/plan.js";
import { typeOf } from "../types/type-of.js";

const cascades = /^(persist|merge|remove|all)$/;

/** Imports a name that is not reserved, and so may be that of a class too. */
export function importBeside(name: string, from: string, module: ModuleBuilder): string {
  const { entities, baseClasses, enums } = module.index.model;
  if (![...entities, ...baseClasses, ...enums].some((one) => one.name === name))
    return module.imports.value(name, from);
  module.imports.value(`${name} as Orm${name}`, from);
  return `Orm${name}`;
}

/** MikroORM's `version` wants a number, and leaves its first value to the database. */
function isPlainVersion(property: Property, { orm }: Plan): boolean {
  const { column, nullable } = property;
  return (
    typeOf(property, orm.database).valueType === "number" && !nullable && column.default?.kind === "literal"
  );
}

function versionOptions(entity: Entity, property: Property, plan: Plan, module: ModuleBuilder): Options {
  if (isPlainVersion(property, plan)) return { version: true };
  const { valueType } = typeOf(property, plan.orm.database);
  const last = property.nullable ? `row.${property.name} ?? 0` : `row.${property.name}`;
  const [first, next] =
    valueType === "bigint"
      ? ["BigInt(1)", `BigInt(${last}) + BigInt(1)`]
      : valueType === "string"
        ? ['"1"', `String(Number(${last}) + 1)`]
        : ["1", `${property.nullable ? `(${last})` : last} + 1`];
  return {
    concurrencyCheck: true,
    onCreate: code(`() => ${first}`),
    onUpdate: code(`(row: ${module.classType(entity.name)}) => ${next}`),
  };
}

/** For a column that MikroORM writes. */
export function roleOptions(entity: Entity, property: Property, plan: Plan, module: ModuleBuilder): Options {
  const { role, column } = property;
  const now = code("() => new Date()");
  if (role === "created") return { onCreate: now };
  if (role === "updated") return { onCreate: now, onUpdate: now };
  if (role === "version") return versionOptions(entity, property, plan, module);
  if (role !== "computed" || column.generated) return {};
  // With a default of any kind MikroORM lets the column be left out. It would send a `default`, but not a `defaultRaw`.
  const sql = column.default && "sql" in column.default ? column.default.sql : "null";
  return { default: undefined, defaultRaw: sql, onCreate: undefined, returning: true };
}

/** The filter that hides the rows which are marked as deleted, if the entity has that role. */
export function deletionFilter({ properties }: Entity): Options | undefined {
  const marker = properties.find(({ role }) => role === "deleted");
  return marker && { name: "notDeleted", cond: { [marker.name]: null }, default: true };
}

/** The config's options, with `cascade` as MikroORM's enum, which JSON cannot name. */
export function navigationOptions({ options = {} }: Navigation, module: ModuleBuilder): Options {
  const { cascade } = options;
  if (!Array.isArray(cascade) && cascade !== true) return options;
  const member = (one: unknown): string =>
    `${importBeside("Cascade", corePackage, module)}.${String(one).toUpperCase()}`;
  const names = cascade === true ? ["all"] : cascade;
  return { ...options, cascade: names.map((one) => (cascades.test(String(one)) ? code(member(one)) : one)) };
}

function lackOf(entity: Entity, property: Property, plan: Plan): string | undefined {
  const { name, role, hidden, column } = property;
  if (hidden && plan.keys.of(entity).length === 0)
    return "MikroORM loads every column of a virtual entity, so this one is only left out of what is serialised.";
  if (role === "deleted")
    return `MikroORM has no soft removal. Queries skip the marked rows, but set ${name} yourself: em.remove() deletes the row.`;
  if (role === "version" && !isPlainVersion(property, plan))
    return "MikroORM's own version is a required number with a default. A flush checks and raises this one, but lockVersion does not see it.";
  if (role !== "computed" || column.generated) return undefined;
  const stale =
    plan.orm.database.engine === "mysql" ? "a write" : plan.orm.major === 6 ? "an update" : undefined;
  const reading = stale ? ` After ${stale}, em.refresh() reads its new value.` : "";
  return `Only the type keeps MikroORM from writing this column, so do not give it to em.create() or em.assign().${reading}`;
}

export function settingWarnings(entity: Entity, plan: Plan): Warning[] {
  const columns = entity.properties.flatMap((property) => {
    const lack = lackOf(entity, property, plan);
    return lack ? warning("setting-not-supported", `${entity.tableId}.${property.column.name}`, lack) : [];
  });
  const navigations = plan.omitted
    .filter((one) => one.entity.name === entity.name && one.navigation.options)
    .map(({ navigation }) =>
      warning(
        "setting-not-supported",
        `${entity.name}.${navigation.name}`,
        "The navigation is left out, and so are its options.",
      ),
    );
  return [...columns, ...navigations];
}

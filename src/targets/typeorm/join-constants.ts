import type { Entity, Property } from "../../model/entity.js";
import type { KeyNavigation } from "../../model/navigation.js";
import type { Options } from "../../render/literal.js";
import { camelCase } from "../../words/case.js";
import { padded } from "../shared/constants.js";
import { MemberNames } from "../shared/member-names.js";
import type { ModelIndex } from "../shared/model-index.js";
import { sqlLiteral } from "../shared/sql-literal.js";
import { sqlFunction, type OrmProfile } from "./dialects/dialect.js";
import { dialects } from "./dialects/dialects.js";
import { append, type Join } from "./join-graph.js";
import type { ConstantMapping } from "./mapping.js";

export interface JoinConstants {
  readonly ofEntity: ReadonlyMap<Entity, readonly ConstantMapping[]>;
  /** The further join columns of each owning side that has conditions. */
  readonly joinColumns: ReadonlyMap<KeyNavigation, readonly Options[]>;
}

/** A value from the config as the driver returns it from that column, for TypeORM compares with `===`. */
export function asReturned(value: string | number, property: Property, orm: OrmProfile): string | number {
  const { engine } = orm.database;
  const { valueType } = dialects[engine].typeOf(property, orm);
  if (valueType === "number" || valueType === "boolean") return Number(value);
  if (valueType !== "string") return value;
  return padded(value, property.column, engine);
}

/**
 * TypeORM's relations have no conditions, so `note.owner_type = 'player'` becomes one more pair of join columns:
 * `owner_type`, and a constant on the other side.
 */
export function joinConstants(joins: readonly Join[], index: ModelIndex, orm: OrmProfile): JoinConstants {
  const names = new MemberNames(index);
  const ofEntity = new Map<Entity, ConstantMapping[]>();
  const joinColumns = new Map<KeyNavigation, Options[]>();
  for (const { entity, navigation } of joins) {
    const principal = index.entity(navigation.target);
    for (const condition of navigation.conditions) {
      const onDependent = condition.on === "dependent";
      const [tested, holder] = onDependent ? [entity, principal] : [principal, entity];
      const property = index.propertyOfColumn(tested, condition.column);
      if (!property) throw new Error(`${tested.name} has no column ${condition.column}.`);
      const name = names.add(
        holder,
        camelCase(`${onDependent ? entity.name : navigation.name} ${property.name}`),
      );
      const value = asReturned(condition.value, property, orm);
      const type = typeof value === "number" ? "int" : "varchar";
      append(ofEntity, holder, {
        name,
        value,
        description: `Not stored: what \`${tested.name}.${property.name}\` holds in the rows that belong to this one.`,
        options: { type, query: sqlFunction(sqlLiteral(value, orm.database.engine)) },
      });
      append(
        joinColumns,
        navigation,
        onDependent
          ? { name: condition.column, referencedColumnName: name }
          : { name, referencedColumnName: property.name },
      );
    }
  }
  return { ofEntity, joinColumns };
}

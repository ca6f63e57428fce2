import { canBeNull } from "../../../catalog/column.js";
import type { Entity, Property } from "../../../model/entity.js";
import { referencesOf, type Accessor, type KeyNavigation } from "../../../model/navigation.js";
import { isUsableColumnName } from "../names.js";
import { typeOf } from "../types/type-of.js";
import type { Keys } from "./keys.js";

/** A polymorphic relation of MikroORM 7. It takes the place of the accessor, and writes both columns. */
export interface PolymorphicOwner {
  readonly name: string;
  /** The type, then the id. */
  readonly properties: readonly [Property, Property];
  readonly navigations: readonly KeyNavigation[];
  readonly nullable: boolean;
}

function ownerOf(accessor: Accessor, entity: Entity, keys: Keys): PolymorphicOwner | undefined {
  if (accessor.kind !== "union" || accessor.over !== "polymorphic") return undefined;
  const names = new Set(accessor.options.map(({ navigation }) => navigation));
  const navigations = referencesOf(entity).filter(({ name }) => names.has(name));
  const [type, id] = [navigations[0]?.conditions[0], navigations[0]?.columns[0]].map((part) =>
    entity.properties.find(({ name }) => name === part?.property),
  );
  if (!type || !id || entity.readOnly || entity.inheritance) return undefined;

  const isFree = ({ name, primary, column }: Property): boolean =>
    !primary &&
    !column.generated &&
    isUsableColumnName(column.name, keys.orm) &&
    referencesOf(entity).every(
      (one) => names.has(one.name) || one.columns.every((pair) => pair.property !== name),
    );
  const targets = navigations.map(({ target }) => keys.index.entity(target));
  const keyTypes = new Set(
    targets.flatMap((one) => keys.of(one)).map((key) => typeOf(key, keys.orm.database).valueType),
  );
  const pointsAtPlainKeys = navigations.every(({ columns, target: name }) => {
    const target = keys.index.entity(name);
    const isPlain = referencesOf(target).every((one) => !target.key.includes(one.columns[0]?.property ?? ""));
    return isPlain && !target.inheritance && keys.joinColumns(columns, target) !== undefined;
  });
  const fits = isFree(type) && isFree(id) && pointsAtPlainKeys && keyTypes.size === 1;
  if (!fits || new Set(targets).size < Math.max(2, targets.length)) return undefined;
  const nullable = canBeNull(type.column) || canBeNull(id.column);
  return { name: accessor.name, properties: [type, id], navigations, nullable };
}

/** The owners by type and id that fit MikroORM's own support. */
export function polymorphicOwners(entity: Entity, keys: Keys): PolymorphicOwner[] {
  return keys.orm.major < 7 ? [] : entity.accessors.flatMap((one) => ownerOf(one, entity, keys) ?? []);
}

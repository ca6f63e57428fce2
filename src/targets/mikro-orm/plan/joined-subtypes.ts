import { warning, type Warning } from "../../../diagnostics/warning.js";
import type { Entity } from "../../../model/entity.js";
import type { Model } from "../../../model/model.js";
import { referencesOf, type KeyNavigation } from "../../../model/navigation.js";
import { withoutRelationships } from "../../shared/without-relationships.js";
import { isSameList, type Keys } from "./keys.js";

export interface JoinedSubtypes {
  /** Without the navigations between a class and one that it now extends. */
  readonly model: Model;
  /** By class, the class that it extends. */
  readonly parents: ReadonlyMap<string, string>;
  readonly warnings: readonly Warning[];
}

function namesIn({ properties, navigations, accessors }: Entity): string[] {
  return [
    ...properties.flatMap(({ name, column, primary }) => (primary ? [] : [name, column.name])),
    ...navigations.flatMap((one) => (one.kind !== "many-to-many" && one.hierarchy ? [] : one.name)),
    ...accessors.flatMap((one) => (one.kind === "union" && one.over === "subtypes" ? [] : one.name)),
  ];
}

function hasReferenceInKey(entity: Entity, except: KeyNavigation | undefined): boolean {
  return referencesOf(entity).some(
    (one) => one !== except && one.columns.some(({ property }) => entity.key.includes(property)),
  );
}

function toBase(entity: Entity): KeyNavigation | undefined {
  return referencesOf(entity).find(({ hierarchy }) => hierarchy === "base");
}

/** `line` is the base, then the classes that it extends. */
function obstacleOf(subtype: Entity, line: readonly Entity[], keys: Keys): string | undefined {
  const root = line.at(-1) ?? subtype;
  const columns = keys.columnsOf(subtype);
  if (
    columns.length === 0 ||
    !isSameList(columns, keys.columnsOf(root)) ||
    !isSameList(subtype.key, root.key)
  ) {
    return "its key has another name";
  }
  if (hasReferenceInKey(subtype, toBase(subtype)) || hasReferenceInKey(root, undefined)) {
    return "its key is also part of another relationship";
  }
  if (subtype.readOnly || root.readOnly) return "one of them is read-only";
  if (subtype.baseClass) return `it extends ${subtype.baseClass}`;
  const inherited = new Set(line.flatMap(namesIn));
  const repeated = namesIn(subtype).find((name) => inherited.has(name));
  return repeated && `both have ${repeated}`;
}

/** MikroORM 7's own table-per-type inheritance, for each subtype that fits it. The rest stay one-to-one. */
export function joinSubtypes(keys: Keys): JoinedSubtypes {
  const { index, orm } = keys;
  const parents = new Map<string, string>();
  const warnings: Warning[] = [];
  if (orm.major < 7) return { model: index.model, parents, warnings };
  const joined = new Set<string>();
  const lines = index.model.entities
    .filter(({ inheritance }) => inheritance?.strategy === "table-per-type" && !inheritance.parent)
    .map((root): [Entity, ...Entity[]] => [root]);
  for (const line of lines) {
    const [base] = line;
    for (const subtype of (base.inheritance?.children ?? []).map((name) => index.entity(name))) {
      const obstacle = obstacleOf(subtype, line, keys);
      lines.push(obstacle ? [subtype] : [subtype, ...line]);
      if (obstacle) {
        const message = `MikroORM cannot let it extend ${base.name}, because ${obstacle}. It is linked one-to-one instead.`;
        warnings.push(warning("mikro-orm-subtype-composed", subtype.tableId, message));
      } else {
        parents.set(subtype.name, base.name);
        joined.add(toBase(subtype)?.relationship ?? "");
      }
    }
  }
  const bases = new Set(parents.values());
  const { entities, ...rest } = withoutRelationships(index.model, joined);
  // The class of a row now tells its subtype.
  const withoutAccessor = (entity: Entity): Entity => ({
    ...entity,
    accessors: entity.accessors.filter((one) => one.kind !== "union" || one.over !== "subtypes"),
  });
  const model = {
    ...rest,
    entities: entities.map((one) => (bases.has(one.name) ? withoutAccessor(one) : one)),
  };
  return { model, parents, warnings };
}

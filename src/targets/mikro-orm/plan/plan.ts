import type { Warning } from "../../../diagnostics/warning.js";
import type { Entity, Property } from "../../../model/entity.js";
import type { Model } from "../../../model/model.js";
import { referencesOf, type Navigation } from "../../../model/navigation.js";
import { ChosenSafeguards, chooseSafeguards } from "../../safeguards.js";
import { MemberNames } from "../../shared/member-names.js";
import { ModelIndex } from "../../shared/model-index.js";
import { withOwningSides } from "../../shared/with-owning-sides.js";
import type { OrmProfile } from "../orm-profile.js";
import { safeguards, type NamedRow } from "../safeguards.js";
import { bindReferences, type Bindings } from "./bindings.js";
import { withDistinctNames } from "./distinct-names.js";
import { foreignKeyValues, type ForeignKeyValues } from "./foreign-key-values.js";
import { joinSubtypes } from "./joined-subtypes.js";
import { Keys } from "./keys.js";
import { omittedNavigations, withoutOmitted, type OmittedNavigation } from "./omitted-navigations.js";
import { withRaisedColumns } from "./raised-columns.js";
import { withoutUnreachableColumns } from "./unreachable-columns.js";

/** The properties that relations point at, other than a primary key of one column. */
function referencedKeyParts(keys: Keys, { stored }: Bindings): Set<Property> {
  const targets = new Set<Entity>();
  const uniqueKeys: Property[] = [];
  for (const [{ target }, { columns, targetKey }] of stored) {
    const entity = keys.index.entity(target);
    if (columns.length > 1) targets.add(entity);
    if (targetKey) uniqueKeys.push(...entity.properties.filter(({ name }) => name === targetKey));
  }
  for (const entity of targets) {
    for (const navigation of referencesOf(entity)) {
      if (stored.get(navigation)?.primary) targets.add(keys.index.entity(navigation.target));
    }
  }
  return new Set([...uniqueKeys, ...[...targets].flatMap((entity) => keys.of(entity))]);
}

/** The model as MikroORM can express it, and what mapping one entity needs to know about the others. */
export interface Plan extends Bindings, ForeignKeyValues {
  readonly index: ModelIndex;
  readonly orm: OrmProfile;
  readonly keys: Keys;
  readonly names: MemberNames;
  /** Owning sides that the config left out, but that their inverse needs. */
  readonly hidden: ReadonlySet<Navigation>;
  /** Table per type: by class, the class that it extends. */
  readonly parents: ReadonlyMap<string, string>;
  readonly bases: ReadonlySet<string>;
  readonly keyParts: ReadonlySet<Property>;
  /** None while they are being chosen. */
  readonly safeguards: ChosenSafeguards<NamedRow>;
  readonly omitted: readonly OmittedNavigation[];
  readonly warnings: readonly Warning[];
}

function bind(given: Model, orm: OrmProfile): Pick<Plan, "keys" | "hidden" | keyof Bindings> {
  const { model, hidden } = withOwningSides(given);
  const keys = new Keys(new ModelIndex(model), orm);
  return { keys, hidden, ...bindReferences(keys, hidden) };
}

export function planModel(given: Model, orm: OrmProfile): Plan {
  const reachable = withoutUnreachableColumns(given);
  const named = withDistinctNames(withRaisedColumns(reachable.model));
  const { model, parents, ...joined } = joinSubtypes(new Keys(new ModelIndex(named.model), orm));
  const warnings = [...reachable.warnings, ...named.warnings, ...joined.warnings];
  const whole = bind(model, orm);
  const omitted = omittedNavigations(whole.keys, whole).filter(
    ({ navigation }) => !whole.hidden.has(navigation),
  );
  const bound = omitted.length === 0 ? whole : bind(withoutOmitted(model, omitted), orm);
  const { index } = bound.keys;
  const bases = new Set(parents.values());
  const plan: Plan = {
    ...bound,
    ...foreignKeyValues(bound.keys),
    index,
    orm,
    names: new MemberNames(index),
    parents,
    bases,
    keyParts: referencedKeyParts(bound.keys, bound),
    safeguards: new ChosenSafeguards([], []),
    omitted,
    warnings,
  };
  const chosen = chooseSafeguards(safeguards, index.model.entities, plan, orm.options.safeguards);
  return Object.assign(plan, { safeguards: chosen });
}

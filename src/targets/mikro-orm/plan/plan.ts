import type { Warning } from "../../../diagnostics/warning.js";
import type { Property } from "../../../model/entity.js";
import type { Model } from "../../../model/model.js";
import type { Navigation } from "../../../model/navigation.js";
import { MemberNames } from "../../shared/member-names.js";
import { ModelIndex } from "../../shared/model-index.js";
import { withOwningSides } from "../../shared/with-owning-sides.js";
import type { Setting } from "../setting.js";
import { bindReferences, type Bindings } from "./bindings.js";
import { withDistinctNames } from "./distinct-names.js";
import { foreignKeyValues, type ForeignKeyValues } from "./foreign-key-values.js";
import { joinSubtypes } from "./joined-subtypes.js";
import { compositeKeyParts } from "./key-parts.js";
import { Keys } from "./keys.js";
import { lossesOf, withoutLosses, type Loss } from "./losses.js";
import { withRaisedColumns } from "./raised-columns.js";
import { withoutUnreachableColumns } from "./unreachable-columns.js";

/** The model as MikroORM can express it, and what mapping one entity needs to know about the others. */
export interface Plan extends Bindings, ForeignKeyValues {
  readonly index: ModelIndex;
  readonly setting: Setting;
  readonly keys: Keys;
  readonly names: MemberNames;
  /** Owning sides that the config left out, but that their inverse needs. */
  readonly hidden: ReadonlySet<Navigation>;
  /** Table per type: by class, the class that it extends. */
  readonly parents: ReadonlyMap<string, string>;
  readonly bases: ReadonlySet<string>;
  readonly keyParts: ReadonlySet<Property>;
  readonly losses: readonly Loss[];
  readonly warnings: readonly Warning[];
}

function bind(given: Model, setting: Setting): Pick<Plan, "keys" | "hidden" | keyof Bindings> {
  const { model, hidden } = withOwningSides(given);
  const keys = new Keys(new ModelIndex(model), setting);
  return { keys, hidden, ...bindReferences(keys, hidden) };
}

export function planModel(given: Model, setting: Setting): Plan {
  const reachable = withoutUnreachableColumns(given);
  const named = withDistinctNames(withRaisedColumns(reachable.model));
  const { model, parents, ...joined } = joinSubtypes(new Keys(new ModelIndex(named.model), setting));
  const warnings = [...reachable.warnings, ...named.warnings, ...joined.warnings];
  const whole = bind(model, setting);
  const losses = lossesOf(whole.keys, whole).filter(({ navigation }) => !whole.hidden.has(navigation));
  const bound = losses.length === 0 ? whole : bind(withoutLosses(model, losses), setting);
  const { index } = bound.keys;
  const bases = new Set(parents.values());
  return {
    ...bound,
    ...foreignKeyValues(bound.keys),
    index,
    setting,
    names: new MemberNames(index),
    parents,
    bases,
    keyParts: compositeKeyParts(bound.keys, bound),
    losses,
    warnings,
  };
}

import type { Catalog } from "../catalog/catalog.js";
import { sortedBy } from "../collections/order.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import type { Warning } from "../diagnostics/warning.js";
import type { Model } from "../model/model.js";
import type { ReservedNames } from "../model/reserved-names.js";
import { buildModel } from "./assemble/build-model.js";
import type { KeptNames } from "./kept-names.js";
import { nameKeeper } from "./names/name-keeper.js";
import { nameMembers } from "./names/name-members.js";
import type { NamingRules } from "./names/name-style.js";
import { nameTypes } from "./names/name-types.js";
import type { ModelConfig } from "./options.js";
import { withNavigationOptions } from "./settings/navigation-options.js";
import { findStructure, type StructureOptions } from "./structure.js";

export interface NormalizeOptions extends StructureOptions, NamingRules {
  readonly config: ModelConfig;
  readonly reserved: ReservedNames;
  /** What the last run returned. */
  readonly kept?: KeptNames;
}

export interface Normalized {
  readonly model: Model;
  /** The normalizer's own, without those of the catalog. */
  readonly warnings: Warning[];
  readonly kept: KeptNames;
  /**
   * A mistake in `navigations`, for the caller to throw once the names are final. Until then, its keys may
   * have names that the user has just chosen in the code.
   */
  readonly refusal?: TablewrightError | undefined;
}

/** Works out the entities and relationships of a catalog, then names them. docs/rules.md has the rules. */
export function normalize(catalog: Catalog, options: NormalizeOptions): Normalized {
  const { config, reserved } = options;
  const warnings: Warning[] = [];
  const structure = findStructure(catalog, config, options, warnings);
  const keeper = nameKeeper(config.naming ?? {}, options.kept, options);
  const types = nameTypes(structure, reserved, keeper, config.enums === "enum");
  const members = nameMembers(structure, reserved.members, keeper, warnings);
  let model = buildModel({ ...structure, types, members });
  let refusal: TablewrightError | undefined;
  try {
    model = withNavigationOptions(model, config.navigations ?? {}, structure.index, warnings);
  } catch (error) {
    if (!(error instanceof TablewrightError)) throw error;
    refusal = error;
  }
  return {
    model,
    refusal,
    warnings: sortedBy(warnings, ({ object, code, message }) => `${object}\0${code}\0${message}`),
    kept: keeper.result(),
  };
}

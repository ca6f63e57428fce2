import type { Catalog } from "../catalog/catalog.js";
import { sortedBy } from "../collections/order.js";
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
}

/** Works out the entities and relationships of a catalog, then names them. docs/rules.md has the rules. */
export function normalize(catalog: Catalog, options: NormalizeOptions): Normalized {
  const { config, reserved } = options;
  const warnings: Warning[] = [];
  const structure = findStructure(catalog, config, options, warnings);
  const keeper = nameKeeper(config.naming ?? {}, options.kept, options);
  const types = nameTypes(structure, reserved, keeper, config.enums === "enum");
  const members = nameMembers(structure, reserved.members, keeper, warnings);
  const plain = buildModel({ ...structure, types, members });
  const model = withNavigationOptions(plain, config.navigations ?? {}, structure.index, warnings);
  return {
    model,
    warnings: sortedBy(warnings, ({ object, code, message }) => `${object}\0${code}\0${message}`),
    kept: keeper.result(),
  };
}

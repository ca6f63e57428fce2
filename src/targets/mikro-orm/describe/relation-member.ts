import { isCollection, type Navigation } from "../../../model/navigation.js";
import type { PropertyStructure } from "../../../render/source-module.js";
import type { Plan } from "../plan/plan.js";
import { corePackage } from "../orm-profile.js";
import type { Member } from "./member.js";
import { navigationOptions } from "./settings.js";

const kinds = {
  "many-to-one": "m:1",
  "one-to-one": "1:1",
  "one-to-many": "1:m",
  "many-to-many": "m:n",
} as const;

export interface Presence {
  /** `em.create()` demands it. */
  readonly required?: boolean;
  readonly nullable?: boolean;
  readonly isReadonly?: boolean;
  readonly docs?: PropertyStructure["docs"];
}

export function singleDeclaration(
  name: string,
  targets: readonly string[],
  { required = false, nullable = true, isReadonly, docs }: Presence,
): Member["declaration"] {
  return (module, wrap) => ({
    name,
    type: wrap(targets.map((target) => module.classType(target)).join(" | ")) + (nullable ? " | null" : ""),
    hasExclamationToken: required,
    hasQuestionToken: !required,
    isReadonly,
    docs,
  });
}

/** Only a join finds a key that is spelled otherwise, unless the driver has the corrections. */
export function looseStrategy({ relationship }: Navigation, plan: Plan): string | undefined {
  return plan.looseRelationships.has(relationship) ? "joined" : undefined;
}

export function relationMember(
  navigation: Navigation,
  options: Member["options"],
  presence: Presence = {},
): Member {
  const { name, target } = navigation;
  const collection: Member["declaration"] = (module) => ({
    name,
    isReadonly: true,
    initializer: `new ${module.imports.value("Collection", corePackage)}<${module.classType(target)}>(this)`,
  });
  const declaration = isCollection(navigation) ? collection : singleDeclaration(name, [target], presence);
  return {
    name,
    kind: kinds[navigation.kind],
    targets: [target],
    options: (module) => ({ ...options(module), ...navigationOptions(navigation, module) }),
    declaration,
  };
}

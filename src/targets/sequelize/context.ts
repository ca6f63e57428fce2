import type { ForeignKey } from "../../catalog/table.js";
import type { Warning } from "../../diagnostics/warning.js";
import type { Entity } from "../../model/entity.js";
import type { Model } from "../../model/model.js";
import type { Navigation } from "../../model/navigation.js";
import { mappingNames } from "../shared/mapping-names.js";
import { ModelIndex } from "../shared/model-index.js";
import type { TargetOptions, TimeZone } from "../target.js";
import { upperFirst } from "./association.js";
import { constrainedNavigations } from "./constrained-navigations.js";
import { linkModels, type LinkModel } from "./link-models.js";
import { nameAssociations, type NamedAssociation } from "./name-associations.js";

/** What is written for one class. */
export interface Mapping {
  readonly entity: Entity;
  readonly fileName: string;
  /** Its two functions. There is none to associate where it neither has nor inherits a navigation. */
  readonly init: string;
  readonly associate: string | undefined;
  readonly associations: readonly NamedAssociation[];
}

/** What mapping one class needs to know about all the others. */
export interface MappingContext {
  readonly index: ModelIndex;
  readonly timeZone: TimeZone;
  readonly refusesDoubtfulWrites: boolean;
  /** Each subclass comes after its base class. */
  readonly mappings: readonly Mapping[];
  readonly links: ReadonlyMap<string, LinkModel>;
  readonly constraints: ReadonlyMap<Navigation, ForeignKey>;
  readonly warnings: readonly Warning[];
}

export function mappingContext(
  model: Model,
  { timeZone, refusesDoubtfulWrites = false }: TargetOptions,
): MappingContext {
  const index = new ModelIndex(model);
  const warnings: Warning[] = [];
  const mappingOf = mappingNames(model);
  const classes = [...model.entities, ...model.baseClasses, ...model.enums];
  const taken = new Set(["initModels", ...classes.map(({ name }) => name)]);
  for (const { valuesName } of model.enums) taken.add(valuesName);

  function functionName(verb: string, entity: Entity): string {
    const stem = verb + upperFirst(entity.name);
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = `${stem}${number}`;
    taken.add(name);
    return name;
  }

  const roots = index.roots();
  const mappings = roots.flatMap((root) =>
    [...nameAssociations(index.tableFamily(root), index, warnings)].map(([entity, associations]) => ({
      entity,
      fileName: mappingOf(entity.name).fileName,
      init: functionName("init", entity),
      associate:
        associations.length + root.navigations.length > 0 ? functionName("associate", entity) : undefined,
      associations,
    })),
  );
  return {
    index,
    timeZone,
    refusesDoubtfulWrites,
    mappings,
    links: linkModels(index),
    constraints: constrainedNavigations(index),
    warnings,
  };
}

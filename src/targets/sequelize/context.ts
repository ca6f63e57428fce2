import type { Engine } from "../../catalog/catalog.js";
import type { ForeignKey } from "../../catalog/table.js";
import type { Warning } from "../../diagnostics/warning.js";
import type { Entity } from "../../model/entity.js";
import type { Model } from "../../model/model.js";
import type { Navigation } from "../../model/navigation.js";
import { chooseSafeguards, type ChosenSafeguards } from "../safeguards.js";
import { mappingNames } from "../shared/mapping-names.js";
import { ModelIndex } from "../shared/model-index.js";
import type { TargetOptions, TimeZone } from "../target.js";
import { isList } from "./association-methods.js";
import { upperFirst, type Association } from "./association.js";
import { constrainedNavigations } from "./constrained-navigations.js";
import { linkModels, type LinkModel } from "./link-models.js";
import { nameAssociations, type NamedAssociation } from "./name-associations.js";
import { mayHaveLongAliases } from "./needs/includes.js";
import { safeguards, type SequelizeSafeguard } from "./safeguards.js";

/** What is written for one class. */
export interface Mapping {
  readonly entity: Entity;
  readonly fileName: string;
  /** Its two functions. There is none to associate where it neither has nor inherits a navigation. */
  readonly init: string;
  readonly associate: string | undefined;
  readonly associations: readonly NamedAssociation[];
}

/** What the safeguards are chosen by. */
export interface Shapes {
  readonly index: ModelIndex;
  readonly engine: Engine;
  readonly timeZone: TimeZone;
  readonly links: ReadonlyMap<string, LinkModel>;
  readonly associations: ReadonlyMap<Entity, readonly Association[]>;
  /** The lists that an entity has or is in. */
  readonly lists: ReadonlyMap<Entity, readonly Association[]>;
  readonly mayHaveLongAliases: boolean;
}

/** What mapping one class needs to know about all the others. */
export interface MappingContext extends Shapes {
  /** Each subclass comes after its base class. */
  readonly mappings: readonly Mapping[];
  readonly constraints: ReadonlyMap<Navigation, ForeignKey>;
  readonly safeguards: ChosenSafeguards<SequelizeSafeguard>;
  /** Whether a safeguard is wanted wherever it may serve, and not only where it is needed. */
  readonly isAskedFor: (name: SequelizeSafeguard["name"]) => boolean;
  readonly hasAll: boolean;
  readonly validatesEnums: boolean;
  readonly warnings: readonly Warning[];
}

function shapesOf(index: ModelIndex, mappings: readonly Mapping[], timeZone: TimeZone): Shapes {
  const lists = new Map(mappings.map(({ entity }): [Entity, Association[]] => [entity, []]));
  for (const list of mappings.flatMap(({ associations }) =>
    associations.filter(({ kind }) => isList(kind)),
  )) {
    lists.get(list.source)?.push(list);
    lists.get(list.target)?.push(list);
  }
  return {
    index,
    engine: index.model.database.engine,
    timeZone,
    links: linkModels(index),
    associations: new Map(mappings.map(({ entity, associations }) => [entity, associations])),
    lists,
    mayHaveLongAliases: mayHaveLongAliases(index.model),
  };
}

export function mappingContext(
  model: Model,
  { timeZone, safeguards: choice, validatesEnums = false }: TargetOptions,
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
  const shapes = shapesOf(index, mappings, timeZone);
  return {
    ...shapes,
    mappings,
    constraints: constrainedNavigations(index),
    safeguards: chooseSafeguards(safeguards, model.entities, shapes, choice),
    isAskedFor: (name) => ("only" in choice ? choice.only.includes(name) : !choice.allBut.includes(name)),
    hasAll: "allBut" in choice,
    validatesEnums,
    warnings,
  };
}

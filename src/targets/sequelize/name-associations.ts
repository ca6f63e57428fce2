import { warning, type Warning } from "../../diagnostics/warning.js";
import type { Entity } from "../../model/entity.js";
import { singular } from "../../words/inflect.js";
import type { ModelIndex } from "../shared/model-index.js";
import {
  isList,
  listVerbs,
  methodsNamed,
  rowVerbs,
  singleVerbs,
  workingMethods,
  type Method,
} from "./association-methods.js";
import { kindOf, type Association } from "./association.js";
import { reservedNames } from "./reserved-names.js";

export interface NamedAssociation extends Association {
  /** Those to declare: they work, and no other member has their name. */
  readonly methods: readonly Method[];
}

const modelMembers = new Set(reservedNames.members);

/** `customersByEngineer` gives `customerByEngineer`. */
function singularOf(alias: string): string {
  const [, list = alias, qualifier = ""] =
    /^(.+?)((?:By|Via)\p{Lu}.*|_(?:by|via)_.+|\d+)$/u.exec(alias) ?? [];
  return singular(list) + qualifier;
}

/**
 * The associations of the classes that share a table, by class. An alias fixes some method names, so those are
 * claimed first, and each list then takes a singular whose methods are all free.
 */
export function nameAssociations(
  family: readonly Entity[],
  index: ModelIndex,
  warnings: Warning[],
): Map<Entity, NamedAssociation[]> {
  const members = family.flatMap((one) => [...one.properties, ...one.navigations, ...one.accessors]);
  const owners = new Map<string, object>(members.map((member) => [member.name, family]));
  const isFree = ({ name }: Method): boolean => !owners.has(name) && !modelMembers.has(name);
  for (const navigation of family.flatMap(({ navigations }) => navigations)) {
    const verbs = isList(kindOf(navigation)) ? listVerbs : singleVerbs;
    for (const { name } of methodsNamed(verbs, navigation.name, true).filter(isFree))
      owners.set(name, navigation);
  }

  function claimSingular(alias: string, owner: object): string {
    let noun = singularOf(alias);
    for (let number = 1; !methodsNamed(rowVerbs, noun, false).every(isFree); number++) {
      noun = `${alias}Item${number === 1 ? "" : number}`;
    }
    for (const { name } of methodsNamed(rowVerbs, noun, false)) owners.set(name, owner);
    return noun;
  }

  function associationsOf(source: Entity): NamedAssociation[] {
    return source.navigations.map((navigation) => {
      const kind = kindOf(navigation);
      const noun = isList(kind) ? claimSingular(navigation.name, navigation) : navigation.name;
      const association = {
        navigation,
        kind,
        source,
        target: index.entity(navigation.target),
        singular: noun,
      };
      const methods = workingMethods(association, index);
      const hidden = methods.filter(({ name }) => owners.get(name) !== navigation).map(({ name }) => name);
      if (hidden.length > 0) {
        const message = `${source.name}.${navigation.name} lacks ${hidden.join(", ")}, as another member has that name. Rename one in the config.`;
        warnings.push(warning("sequelize-method-hidden", source.tableId, message));
      }
      return { methods: methods.filter(({ name }) => !hidden.includes(name)), ...association };
    });
  }
  return new Map(family.map((entity) => [entity, associationsOf(entity)]));
}

import { tableId } from "../../catalog/table-id.js";
import type { Entity } from "../../model/entity.js";
import type { LinkNavigation } from "../../model/navigation.js";
import { camelCase, pascalCase } from "../../words/case.js";
import type { ModelIndex } from "../shared/model-index.js";
import { onlyPair } from "./association.js";
import { reservedNames } from "./reserved-names.js";

/** The model that a many-to-many goes through. */
export interface LinkModel {
  readonly name: string;
  /** The attribute of each of its two key columns. */
  readonly attributes: ReadonlyMap<string, string>;
}

const isPlain = (name: string): boolean => /^[A-Za-z]\w*$/.test(name);

function attributesOf(columns: readonly string[]): Map<string, string> {
  const names = columns.map(camelCase);
  const isUsable = (name: string, at: number): boolean =>
    isPlain(name) && name !== names[1 - at] && name !== columns[1 - at] && !(name in {}) && name !== "then";
  const areUsable = names.every((name, at) => isUsable(name, at) && !reservedNames.members.includes(name));
  return new Map(columns.map((column, at) => [column, (areUsable && names[at]) || `linkKey${at + 1}`]));
}

/** By relationship. A link table with no entity gets a model without a class, named after the table. */
export function linkModels(index: ModelIndex): Map<string, LinkModel> {
  const { entities, database } = index.model;
  const taken = new Set(entities.map(({ name }) => name.toLowerCase()));

  function linkOf(entity: Entity, navigation: LinkNavigation): LinkModel {
    const columns = [onlyPair(navigation.near).column, onlyPair(navigation.far).column];
    if (navigation.linkEntity !== undefined) {
      const link = index.entity(navigation.linkEntity);
      const nameOf = (column: string): string => index.propertyOfColumn(link, column)?.name ?? column;
      return { name: link.name, attributes: new Map(columns.map((column) => [column, nameOf(column)])) };
    }
    // A loaded row holds its link under the name of the link's model, which is an alias in the query too.
    const ends = [entity, index.entity(navigation.target)].flatMap((end) => [
      ...end.properties,
      ...end.navigations,
    ]);
    const isTaken = (name: string): boolean =>
      taken.has(name.toLowerCase()) || ends.some((end) => end.name === name);
    const names = [navigation.linkTable.name, tableId(database, navigation.linkTable)].map(pascalCase);
    let name = names.find((one) => isPlain(one) && !isTaken(one)) ?? "Link";
    for (let number = 2; isTaken(name); number++) name = `Link${number}`;
    taken.add(name.toLowerCase());
    return { name, attributes: attributesOf(columns) };
  }

  const links = new Map<string, LinkModel>();
  for (const entity of entities) {
    for (const navigation of entity.navigations) {
      if (navigation.kind !== "many-to-many" || !navigation.owner) continue;
      links.set(navigation.relationship, linkOf(entity, navigation));
    }
  }
  return links;
}

import { mustGet } from "../../collections/maps.js";
import type { Accessor } from "../../model/navigation.js";
import { configError } from "../config-error.js";
import type { Reference, Union } from "../relations/reference.js";
import { dependentClass, principalClass } from "../structure.js";
import {
  acrossLinkNames,
  className,
  navigationNames,
  type NamedStructure,
  type Owned,
} from "./named-structure.js";

/** Nothing when the config leaves out the accessor or a step of its path. */
function throughLink(
  named: NamedStructure,
  name: string | undefined,
  near: Reference,
  far: Reference,
): Owned<Accessor>[] {
  const toLink = navigationNames(named, near)[1];
  const toTarget = navigationNames(named, far)[0];
  if (name === undefined || toLink === undefined || toTarget === undefined) return [];
  if (dependentClass(named, near) !== dependentClass(named, far)) return [];
  const target = className(named, principalClass(named, far));
  return [
    {
      owner: principalClass(named, near),
      item: { kind: "through-link", name, target, path: [toLink, toTarget] },
    },
  ];
}

function unionAccessor(named: NamedStructure, union: Union): Owned<Accessor>[] {
  const { table, over, references } = union;
  const name = named.members.nameOf(table, mustGet(named.members.ofUnion, union));
  const isBackwards = over === "subtypes";
  const [nearClass, farClass] = isBackwards
    ? [principalClass, dependentClass]
    : [dependentClass, principalClass];
  const options = references.flatMap((reference) => {
    const navigation = navigationNames(named, reference)[isBackwards ? 1 : 0];
    return navigation === undefined
      ? []
      : { navigation, target: className(named, farClass(named, reference)) };
  });
  if (name === undefined || options.length === 0) return [];

  const root = mustGet(named.roots, table);
  const subclasses = new Set(
    references.map((reference) => nearClass(named, reference)).filter((mapped) => mapped !== root),
  );
  const [owner = root] = subclasses;
  if (subclasses.size > 1) {
    const problem = `the columns ${union.columns.join(", ")} of ${table.id} belong to different subclasses.`;
    throw configError(
      "relations.oneOf",
      problem,
      "Give them to one subclass, or leave them on the base class.",
    );
  }
  return [{ owner, item: { kind: "union", name, over, options } }];
}

export function buildAccessors(named: NamedStructure): Owned<Accessor>[] {
  const throughLinks = named.oneToOne.flatMap((link) => {
    const [first, second] = link.sides;
    const names = acrossLinkNames(named, link);
    return [...throughLink(named, names[0], first, second), ...throughLink(named, names[1], second, first)];
  });
  return [...throughLinks, ...named.unions.flatMap((union) => unionAccessor(named, union))];
}

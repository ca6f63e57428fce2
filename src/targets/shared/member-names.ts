import type { Entity } from "../../model/entity.js";
import type { ModelIndex } from "./model-index.js";

/** Gives names to members that a target adds, free of every member and column of the class and its kin. */
export class MemberNames {
  readonly #taken = new Map<Entity, Set<string>>();

  constructor(readonly index: ModelIndex) {}

  add(entity: Entity, stem: string): string {
    const taken = this.#takenIn(this.index.rootOf(entity));
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = `${stem}${number}`;
    taken.add(name);
    return name;
  }

  #takenIn(root: Entity): Set<string> {
    let taken = this.#taken.get(root);
    if (!taken) {
      const members = this.index
        .tableFamily(root)
        .flatMap(({ properties, navigations, accessors }) => [...properties, ...navigations, ...accessors]);
      taken = new Set([...members, ...root.table.columns].map(({ name }) => name));
      this.#taken.set(root, taken);
    }
    return taken;
  }
}

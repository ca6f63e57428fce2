import type { SourceModule } from "../../../render/source-module.js";

/** `getter` is a value that the ORM writes through another member. */
export type Access = "writable" | "readonly" | "getter";

/** What the target's classes declare, which alone shows what that ORM leaves out or cannot write. */
export class ClassMembers {
  readonly #classes = new Map<string | undefined, ReadonlyMap<string, Access>>();

  note({ statements }: SourceModule): void {
    for (const statement of statements) {
      if (!("class" in statement)) continue;
      const { name, properties = [], getAccessors = [], setAccessors = [] } = statement.class;
      const members = new Map<string, Access>();
      for (const one of properties) members.set(one.name, one.isReadonly ? "readonly" : "writable");
      for (const one of getAccessors) members.set(one.name, "getter");
      for (const one of setAccessors) members.set(one.name, "writable");
      this.#classes.set(name, members);
    }
  }

  /** As the first of these classes that has the member declares it. Without classes the model's word stands. */
  accessTo(member: string, classNames: readonly (string | undefined)[]): Access | undefined {
    if (this.#classes.size === 0) return "writable";
    return classNames.map((name) => this.#classes.get(name)?.get(member)).find(Boolean);
  }
}

import type { Advice } from "../src/inspect/inspection.js";

/** The suggestions that the reader has ticked, in whichever view. */
export class Ticks {
  readonly #ticked = new Set<Advice>();
  readonly #listeners: (() => void)[] = [];

  has(suggestion: Advice): boolean {
    return this.#ticked.has(suggestion);
  }

  set(suggestions: readonly Advice[], isTicked: boolean): void {
    for (const one of suggestions) {
      if (isTicked) this.#ticked.add(one);
      else this.#ticked.delete(one);
    }
    for (const listener of this.#listeners) listener();
  }

  /** Calls the listener now and after each change. */
  watch(listener: () => void): void {
    this.#listeners.push(listener);
    listener();
  }
}

/** The modules of a run as JSON, with a flag for each that the first thread to take it sets. */
export interface Work {
  readonly modules: readonly string[];
  readonly taken: Int32Array;
}

export interface Printed {
  readonly index: number;
  readonly text: string;
  readonly outline: string;
}

/** Takes the module for the calling thread, unless the other one has it. */
export function take({ taken }: Pick<Work, "taken">, index: number): boolean {
  return Atomics.exchange(taken, index, 1) === 0;
}

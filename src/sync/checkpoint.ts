import { setImmediate } from "node:timers/promises";

const sliceMs = 25;

/** A function to await between files. Signals arrive only through the event loop, so it yields now and then. */
export function checkpoint(signal: AbortSignal | undefined): () => Promise<void> {
  let lastYield = performance.now();
  return async () => {
    if (performance.now() - lastYield > sliceMs) {
      await setImmediate();
      lastYield = performance.now();
    }
    signal?.throwIfAborted();
  };
}

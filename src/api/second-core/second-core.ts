import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { take, type Printed, type Work } from "./messages.js";

/**
 * A thread that prints some of a large run's modules. Whatever it does not deliver, for any reason, the main
 * thread prints itself, and so meets and reports the same error.
 */
export class SecondCore {
  #worker: Worker | undefined;
  #taken: Int32Array = new Int32Array(0);
  readonly #printed = new Map<number, Printed>();
  #hasEnded = availableParallelism() < 2;
  #wake: (() => void) | undefined;

  /** Lets the thread load ts-morph while the model is still being built. */
  start(): void {
    if (this.#worker || this.#hasEnded) return;
    // Each syntax tree is garbage at once, and a roomy nursery collects it without copying.
    const resourceLimits = { maxYoungGenerationSizeMb: 64 };
    this.#worker = new Worker(new URL("./worker.js", import.meta.url), { resourceLimits })
      .on("message", (batch: readonly Printed[]) => {
        for (const printed of batch) this.#printed.set(printed.index, printed);
        this.#wake?.();
      })
      .on("error", () => undefined)
      .on("exit", () => {
        this.#hasEnded = true;
        this.#wake?.();
      });
  }

  /** Hands over the modules, as JSON. */
  share(modules: readonly string[]): void {
    this.start();
    this.#taken = new Int32Array(new SharedArrayBuffer(modules.length * Int32Array.BYTES_PER_ELEMENT));
    this.#worker?.postMessage({ modules, taken: this.#taken } satisfies Work);
  }

  /** The thread's result for a shared module, or nothing if the caller is to print it. Ask once for each. */
  async collect(index: number): Promise<Printed | undefined> {
    if (take({ taken: this.#taken }, index)) return undefined;
    while (!this.#printed.has(index) && !this.#hasEnded) {
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
    return this.#printed.get(index);
  }

  stop(): void {
    void this.#worker?.terminate();
  }
}

import { availableParallelism } from "node:os";
import { extname } from "node:path";
import { Worker } from "node:worker_threads";

const batchSize = 50;

/**
 * A thread that prints a large run's modules, while the main one hashes the next and plans the last. Whatever
 * it does not deliver, for any reason, the main thread prints itself, and so meets and reports the same error.
 */
export class SecondCore {
  #worker: Worker | undefined;
  #batch: string[] = [];
  #sent = 0;
  readonly #texts: string[] = [];
  #hasEnded = availableParallelism() < 2;
  #wake: (() => void) | undefined;

  /** Lets the thread load ts-morph while the model is still being built. */
  start(): void {
    if (this.#worker || this.#hasEnded) return;
    this.#worker = new Worker(new URL(`./worker${extname(import.meta.url)}`, import.meta.url))
      .on("message", (texts: readonly string[]) => {
        this.#texts.push(...texts);
        this.#wake?.();
      })
      .on("error", () => undefined)
      .on("exit", () => {
        this.#hasEnded = true;
        this.#wake?.();
      });
  }

  get isStarted(): boolean {
    return this.#worker !== undefined;
  }

  /** Queues a module, as JSON. The function that it returns waits for the text. */
  print(module: string): () => Promise<string | undefined> {
    const index = this.#sent + this.#batch.length;
    if (this.#batch.push(module) === batchSize) this.#send();
    return async () => {
      if (this.#batch.length > 0) this.#send();
      while (index >= this.#texts.length && this.isStarted && !this.#hasEnded) {
        await new Promise<void>((resolve) => (this.#wake = resolve));
      }
      return this.#texts[index];
    };
  }

  stop(): void {
    this.#hasEnded = true;
    void this.#worker?.terminate();
  }

  #send(): void {
    this.#worker?.postMessage(this.#batch);
    this.#sent += this.#batch.length;
    this.#batch = [];
  }
}

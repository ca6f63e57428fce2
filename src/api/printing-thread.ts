import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { extname } from "node:path";
import { Worker } from "node:worker_threads";
import { messageOf } from "../diagnostics/message-of.js";

interface Job {
  resolve(text: string): void;
  reject(error: Error): void;
}

// `.js` beside the library, and `.cjs` beside the bundled command.
const workerFile = new URL(`./printing-worker${extname(import.meta.url)}`, import.meta.url);

/** Prints modules on a second core, while the first reads the database and builds the next ones. */
export class PrintingThread {
  static #running: PrintingThread | undefined;

  /**
   * The process's thread, which starts to load ts-morph on the first call. There is none on a single core, or where
   * the worker's file is not there as JavaScript, as inside another program's bundle.
   */
  static start(): PrintingThread | undefined {
    if (availableParallelism() < 2 || extname(workerFile.pathname) === ".ts" || !existsSync(workerFile))
      return undefined;
    return (PrintingThread.#running ??= new PrintingThread());
  }

  // The caller's flags, such as --input-type, are meant for its own code.
  readonly #worker = new Worker(workerFile, { execArgv: [] });
  readonly #jobs = new Map<number, Job>();
  #sent = 0;
  #received = 0;
  #failure: Error | undefined;

  private constructor() {
    this.#worker
      .on("message", (text: string) => {
        this.#jobs.get(this.#received)?.resolve(text);
        this.#jobs.delete(this.#received++);
        if (this.#jobs.size === 0) this.#worker.unref();
      })
      .on("error", (error) => this.#fail(error))
      .on("exit", (status) => this.#fail(`it ended with status ${status}`))
      // An idle thread does not keep the process alive.
      .unref();
  }

  /** The text of a module, which is given as JSON. */
  print(module: string): Promise<string> {
    if (this.#failure) return Promise.reject(this.#failure);
    this.#worker.ref();
    this.#worker.postMessage(module);
    return new Promise((resolve, reject) => this.#jobs.set(this.#sent++, { resolve, reject }));
  }

  #fail(cause: unknown): void {
    this.#failure ??= new Error(`The thread that prints the files failed: ${messageOf(cause)}`, { cause });
    for (const job of this.#jobs.values()) job.reject(this.#failure);
    this.#jobs.clear();
    if (PrintingThread.#running === this) PrintingThread.#running = undefined;
  }
}

import type { Socket } from "node:net";

export class SilenceError extends Error {
  override readonly name: string = "SilenceError";
}

/** Bounds each wait for a server, and owns the sockets, so that nothing outlives a failure. */
export class Deadline {
  readonly #controller = new AbortController();
  readonly #sockets: Socket[] = [];
  readonly seconds: number;
  /** Aborted once the connection has failed, been given up or been closed. */
  readonly signal: AbortSignal;

  constructor(seconds: number, signal?: AbortSignal) {
    this.seconds = seconds;
    this.signal = this.#controller.signal;
    const forward = (): void => this.end(signal?.reason);
    if (signal?.aborted) forward();
    else signal?.addEventListener("abort", forward, { signal: this.signal });
  }

  own<S extends Socket>(socket: S): S {
    this.#sockets.push(socket);
    if (this.signal.aborted) socket.destroy();
    return socket;
  }

  end(reason?: unknown): void {
    this.#controller.abort(reason);
    for (const socket of this.#sockets) socket.destroy();
  }

  /** Gives the work the whole time, once. */
  limit<T>(work: () => Promise<T>, seconds: number = this.seconds): Promise<T> {
    return this.#watch(work, seconds, () => 0);
  }

  /** Starts the time afresh whenever bytes arrive, so that a large answer may take longer. */
  limitSilence<T>(work: () => Promise<T>): Promise<T> {
    return this.#watch(work, this.seconds, () => this.#sockets.at(-1)?.bytesRead ?? 0);
  }

  async #watch<T>(work: () => Promise<T>, seconds: number, progress: () => number): Promise<T> {
    this.signal.throwIfAborted();
    let last = { progress: progress(), time: performance.now() };
    const timer = setInterval(() => {
      const now = { progress: progress(), time: performance.now() };
      if (now.progress !== last.progress) last = now;
      else if (now.time - last.time >= seconds * 1000) this.end(new SilenceError(`waited ${seconds} s`));
    }, 50);
    const finished = new AbortController();
    try {
      return await new Promise<T>((resolve, reject) => {
        this.signal.addEventListener("abort", () => reject(this.signal.reason), { signal: finished.signal });
        work().then(resolve, reject);
      });
    } finally {
      clearInterval(timer);
      finished.abort();
    }
  }
}

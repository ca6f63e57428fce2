import type { Progress } from "../api/options.js";
import { isInteractive, note } from "./terminal.js";

const labels: Record<Progress["stage"], string> = {
  introspect: "Reading the catalog",
  normalize: "Inferring relationships",
  target: "Building the mappings",
  render: "Generating files",
  write: "Writing files",
};

const quietMilliseconds = 1000;
const redrawMilliseconds = 100;

/** One line on a terminal that says where a long run is. Also keeps the time that each stage took. */
export class ProgressLine {
  readonly #stageTimes = new Map<string, number>();
  #current: Progress | undefined;
  #updatedAt = 0;
  #nextDraw = 0;
  #timer: NodeJS.Timeout | undefined;
  #isDrawn = false;

  constructor(readonly isVisible: boolean) {}

  readonly update = (progress: Progress): void => {
    if (!this.#current && this.isVisible && isInteractive()) {
      this.#nextDraw = performance.now() + quietMilliseconds;
      // Nothing reports while the database is slow to answer.
      this.#timer = setInterval(() => this.#draw(), redrawMilliseconds).unref();
    }
    this.#moveTo(progress);
    if (this.#timer) this.#draw();
  };

  /** Wipes the line, so that other output starts clean. */
  clear(): void {
    clearInterval(this.#timer);
    if (this.#isDrawn) process.stderr.write("\r\x1b[K");
    [this.#timer, this.#isDrawn] = [undefined, false];
    this.#moveTo(undefined);
  }

  noteStageTimes(): void {
    const times = [...this.#stageTimes].map(([stage, time]) => `${stage} ${Math.round(time)} ms`);
    note(`Stages: ${times.join(", ")}`);
  }

  #moveTo(next: Progress | undefined): void {
    const now = performance.now();
    const stage = this.#current?.stage;
    if (stage) this.#stageTimes.set(stage, (this.#stageTimes.get(stage) ?? 0) + now - this.#updatedAt);
    [this.#current, this.#updatedAt] = [next, now];
  }

  #draw(): void {
    if (!this.#current || performance.now() < this.#nextDraw) return;
    const { stage, done, total } = this.#current;
    process.stderr.write(`\r${labels[stage]}${total === undefined ? "..." : ` ${done}/${total}`}\x1b[K`);
    [this.#nextDraw, this.#isDrawn] = [performance.now() + redrawMilliseconds, true];
  }
}
